"""The result of a solve."""

from __future__ import annotations

import functools
import math
import numbers
import os
from typing import TYPE_CHECKING, Any, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _fields, _process
from ._arrays import real
from ._command import Command
from ._errors import BadInput, GramsteerError, JavaError, warn
from ._labelled import in_order
from ._progress import Progress
from ._scratch import scratch_folder
from ._sensitivities import Sensitivities
from ._wire import Message

if TYPE_CHECKING:
    from pandas import DataFrame

Array = NDArray[np.float64]

# As many rows as the command's tables have.
SAMPLES = 1001
# An integrator may step past the end of the horizon by this share of it, through rounding.
HORIZON_SLACK = 1e-9
# The figures that result.json gives as null where they are not finite. They also tell one answer from another.
FIGURES = ("energy", "control_norm", "cost", "endpoint_error")
# What to_frame calls the columns of each curve.
COLUMN_GROUPS = {"trajectory": "state", "control": "input", "definitions": "definition"}


class Result(_fields.Fields):
    """A control and what it achieves. Each field of ``result.json`` is an attribute, in snake case.

    The curves stay in Java, which evaluates them exactly. If that process is gone, as after a fork, the first use of a
    curve solves the problem again, and checks that the figures come out the same.
    """

    status: str
    converged: bool
    energy: float
    """½∫|u|² dt."""
    input_energy: dict[str, float]
    control_norm: float
    cost: float
    endpoint_error: float
    end_time: float
    unknowns: dict[str, float]
    """The value that was chosen for each."""
    phase_times: list[float]
    """The time at which each phase ends."""
    constraint_violation: float
    optimality: str
    warnings: list[str]
    iterations: int
    history: list[dict[str, float]]
    seconds: float
    cause: str | None
    """Why the target was not reached."""
    message: str | None
    certificate: float | None
    feedback_law: str | None
    """``full``, or ``decentralized`` if each input reads only the variables of its own node."""
    gain_pattern: list[list[int]] | None
    """For each input of a decentralized law, the indices of the states that it reads."""

    def __init__(self, command: Command, progress: Progress) -> None:
        self._command = command
        self._samples: dict[str, Array] = {}
        java = _process.current()
        reply = command.run(java, progress)
        self._held: _Held | None = _Held(java, reply)
        self._take(reply)

    def _take(self, reply: Message) -> None:
        self._json = reply.blocks[0]
        self.status = reply.fields.get("status") or self.fields["status"]
        self.states: list[str] = reply.fields["states"]
        """The names of the columns of the trajectory."""
        self.inputs: list[str] = reply.fields["inputs"]
        """The names of the columns of the control."""
        self.definition_names: list[str] = reply.fields["definitions"]
        """The names of the columns of the definitions: those that the system defines or solves for."""
        self._start_time, self._end_time = reply.fields["horizon"]

    @functools.cached_property
    def fields(self) -> dict[str, Any]:  # type: ignore[override]
        """All the fields. Parsing them would take a good part of a quick call's time, so it waits until one is used."""
        absent: dict[str, Any] = dict(cause=None, message=None, certificate=None, unknowns={}, phase_times=[])
        return {**absent, "feedback_law": None, "gain_pattern": None, **self._parse(self._json)}

    @functools.cached_property
    def times(self) -> Array:
        """Evenly spaced times from t₀ to T."""
        times: Array = np.linspace(self._start_time, self._end_time, SAMPLES)
        return times

    @property
    def reached(self) -> bool:
        """Whether a fresh integration of the control reached the target."""
        return self.status == "reached"

    @property
    def u(self) -> Array:
        """The control, with a row for each of the ``times``."""
        return self._sampled("control")

    @property
    def x(self) -> Array:
        """The trajectory, with a row for each of the ``times``."""
        return self._sampled("trajectory")

    def control(self, t: ArrayLike) -> Array:
        """Returns u(t): a vector for one time, or a row for each of many. At a jump it is the value just after."""
        return self._values("control", t, [len(self.inputs)])

    def trajectory(self, t: ArrayLike) -> Array:
        """Returns x(t): a vector for one time, or a row for each of many."""
        return self._values("trajectory", t, [len(self.states)])

    def definitions(self, t: ArrayLike) -> Array:
        """Returns the values of the ``definition_names``: a vector for one time, or a row for each of many."""
        return self._values("definitions", t, [len(self.definition_names)])

    def costate(self, t: ArrayLike) -> Array:
        """Returns the derivative of the cost still to come by x(t). It needs ``sensitivities=True``."""
        return self._values("costate", t, [len(self.states)])

    @functools.cached_property
    def sensitivities(self) -> Sensitivities:
        """The derivatives of the least cost. They need ``sensitivities=True``."""
        return Sensitivities.of(self._ask({"ask": "sensitivities"}))

    def control_pieces(self) -> list[tuple[Array, Array]]:
        """Returns the control exactly, as pairs of times and rows. On each piece it is the polynomial through them."""
        blocks = [_doubles(block) for block in self._ask({"ask": "pieces"}).blocks]
        width = len(self.inputs)
        return [(times, rows.reshape(len(times), width)) for times, rows in zip(blocks[::2], blocks[1::2])]

    def feedback(self, t: ArrayLike, x: ArrayLike) -> Array:
        """Returns u = ū(t) + K(t)(x̄(t) − x), for a measured state or rows of them. Limits are not applied."""
        times, states = real(t, "t"), in_order(x, self.states, "x")
        if states.shape[-1:] != (len(self.states),):
            raise BadInput(f"x: a state has {len(self.states)} components, but the shape is {states.shape}")
        try:
            shape = np.broadcast_shapes(times.shape, states.shape[:-1])
        except ValueError:
            raise BadInput(f"x: states of shape {states.shape} do not go with times of shape {times.shape}") from None
        rows = np.broadcast_to(states, (*shape, len(self.states))).astype("<f8").tobytes()
        return self._values("feedback", np.broadcast_to(times, shape), [len(self.inputs)], rows)

    def gains(self, t: ArrayLike) -> Array:
        """Returns K(t) of the feedback law, with a row for each input and a column for each state."""
        entries, shape = self.gain_entries(t), (len(self.inputs), len(self.states))
        if (pattern := self.fields.get("gain_pattern")) is None:
            return entries.reshape((*entries.shape[:-1], *shape))
        matrix = np.zeros((*entries.shape[:-1], *shape))
        rows = [row for row, read in enumerate(pattern) for _ in read]
        matrix[..., rows, [state for read in pattern for state in read]] = entries
        return matrix

    def gain_entries(self, t: ArrayLike) -> Array:
        """Returns the entries of K(t), input after input: all, or those of a decentralized law's ``gain_pattern``."""
        pattern = self.fields.get("gain_pattern")
        count = len(self.inputs) * len(self.states) if pattern is None else sum(map(len, pattern))
        return self._values("gains", t, [count])

    def to_frame(self, t: ArrayLike | None = None) -> DataFrame:
        """Returns a row for each time, by default the ``times``, with columns under state, input and definition."""
        pandas = _fields.pandas()
        index = pandas.Index(self.times if t is None else real(t, "t").ravel(), name="t")
        frames = {}
        for curve, names in self._columns().items():
            rows = self._sampled(curve) if t is None else getattr(self, curve)(index)
            frames[COLUMN_GROUPS[curve]] = pandas.DataFrame(rows, index, names)
        return pandas.concat(frames, axis=1)

    def save(self, folder: str | os.PathLike[str], samples: int = SAMPLES) -> None:
        """Writes the files of ``gramsteer solve --out``, with so many evenly spaced rows in the tables."""
        if not isinstance(samples, numbers.Integral) or abs(samples) >= 2**31:
            raise BadInput(f"samples: a number of rows is needed, not {samples!r}")
        for warning in self._save(folder, int(samples)):
            warn(self._command.reword(warning))

    def report(self) -> str:
        """Returns the report, as a page of HTML."""
        with scratch_folder() as folder:
            self._save(folder, SAMPLES)
            return (folder / "report.html").read_text(encoding="utf-8")

    def _repr_html_(self) -> str:
        return _fields.inline(self.report())

    def __repr__(self) -> str:
        verdict = "reached" if self.reached else f"not reached ({self.cause})"
        return f"<gramsteer.Result: {verdict}, energy {self.energy:.10g}, end-point error {self.endpoint_error:.2g}>"

    def __getstate__(self) -> dict[str, Any]:
        """Takes the sampled curves along to another process, such as the parent of a pool."""
        samples = {curve: self._sampled(curve) for curve in ("control", *self._columns())}
        return {**self.__dict__, "_held": None, "_samples": samples}

    def _columns(self) -> dict[str, list[str]]:
        """Returns the names of the columns of each curve that has any."""
        columns = {"trajectory": self.states, "control": self.inputs, "definitions": self.definition_names}
        return {curve: names for curve, names in columns.items() if names}

    def _save(self, folder: str | os.PathLike[str], samples: int) -> list[str]:
        reply = self._ask({"ask": "save", "folder": os.path.abspath(folder), "samples": samples})
        return list(reply.fields["warnings"])

    def _parse(self, result_json: bytes) -> dict[str, Any]:
        fields = _fields.parse(result_json, self._command.reword)
        return {**fields, **{name: math.nan for name in FIGURES if fields[name] is None}}

    def _sampled(self, curve: str) -> Array:
        if curve not in self._samples:
            self._samples[curve] = getattr(self, curve)(self.times)
        return self._samples[curve]

    def _is_held(self) -> bool:
        return self._held is not None and self._held.java.alive

    def _values(self, curve: str, t: ArrayLike, shape: Sequence[int], *blocks: bytes) -> Array:
        times = real(t, "t")
        first, last = self._start_time, self._end_time
        slack = HORIZON_SLACK * (last - first)
        inside = (first - slack <= times) & (times <= last + slack)
        if not inside.all():
            raise BadInput(f"t: {times[~inside][0]} is not within the horizon, from {first} to {last}")
        reply = self._ask({"ask": curve}, times.clip(first, last).astype("<f8").tobytes(), *blocks)
        return _doubles(reply.blocks[0]).reshape((*times.shape, *shape))

    def _ask(self, fields: dict[str, Any], *blocks: bytes) -> Message:
        held = self._held
        if held is None or not held.java.alive:
            held = self._held = self._solve_again()
        return held.java.call(Message({**fields, "result": held.number}, blocks), lambda event, text: None)

    def _solve_again(self) -> _Held:
        java = _process.current()
        reply = self._command.run(java, None, again=True)
        held, fields = _Held(java, reply), self._parse(reply.blocks[0])
        if any(repr(fields[name]) != repr(self.fields[name]) for name in FIGURES):
            raise JavaError(
                "the Java process that held this result has ended, and solving again gave another answer, as it can "
                "with a time limit or a changed file. Call solve again"
            )
        return held


def _doubles(block: bytes) -> Array:
    return np.frombuffer(block, "<f8").astype(np.float64)


class _Held:
    """A result or a prepared problem in a Java process, which forgets it when this object goes."""

    def __init__(self, java: _process.JavaProcess, reply: Message) -> None:
        self.java = java
        self.number: int = reply.fields["id"]

    def __del__(self) -> None:
        self.java.release(self.number)


class NotReached(GramsteerError, RuntimeError):
    """The target was not reached. ``result`` is the best attempt, and ``result.cause`` says why it fell short."""

    def __init__(self, result: Result) -> None:
        super().__init__(f"{result.cause}: {result.message}")
        self.result = result

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.result,)
