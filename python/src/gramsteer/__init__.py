"""Steers a system x' = f(t, x, u) from one state to another at least cost.

    result = gramsteer.solve({"inputs": ["u"], "equations": {"angle": "rate", "rate": "u - 9.81*sin(angle)"}},
                             start=0, target=[math.pi, 0], time=6)
    result.energy, result.control(1.5)

The work is done by one Java process, which starts at the first call and ends with Python.
"""

from ._analysis import GramianResult, SimulationResult, gramian, gramian_file, simulate, simulate_file
from ._api import batch, batch_file, prepare, prepare_file, solve, solve_file
from ._batch import BatchResult
from ._errors import BadInput, GramsteerError, GramsteerWarning, JavaError
from ._prepared import PreparedProblem
from ._result import NotReached, Result
from ._sensitivities import Sensitivities
from ._sweep import ParameterSweepResult

__all__ = [
    "BadInput",
    "BatchResult",
    "GramianResult",
    "GramsteerError",
    "GramsteerWarning",
    "JavaError",
    "NotReached",
    "ParameterSweepResult",
    "PreparedProblem",
    "Result",
    "Sensitivities",
    "SimulationResult",
    "batch",
    "batch_file",
    "gramian",
    "gramian_file",
    "prepare",
    "prepare_file",
    "simulate",
    "simulate_file",
    "solve",
    "solve_file",
]

for _raised in (BadInput, GramsteerError, GramsteerWarning, JavaError, NotReached):
    _raised.__module__ = __name__  # A traceback then names what users import.


def __getattr__(name: str) -> str:
    """Looks up ``__version__`` only when asked, since that is slow beside the rest of the import."""
    if name == "__version__":
        from importlib import metadata

        try:
            return metadata.version(__name__)
        except metadata.PackageNotFoundError:
            pass
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
