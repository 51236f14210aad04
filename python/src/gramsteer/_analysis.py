"""Simulations and Gramians, and the functions that users call for them."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, Mapping

import numpy as np

from . import _fields, _process
from ._analysis_command import AnalysisCommand
from ._api import System
from ._command import Command
from ._errors import JavaError
from ._result import Array, Result, _doubles, _Held
from ._scratch import scratch_folder
from ._wire import Message

if TYPE_CHECKING:
    from pandas import DataFrame


def simulate(
    system: System, start: Any = None, time: Any = None, *, control: Any = None, gains: bool = False, **more: Any
) -> SimulationResult:
    """Integrates a system under no control or a given one, and measures the cost and the worst violation.

    Args:
        start, time: as for :func:`solve`. By default they are those of a ``control`` that is a result.
        control: a result, whose unknowns and phase times then apply; a function of t; an array with rows of t and then
            the inputs, or a DataFrame, whose rows are joined by lines; one constant value for each input; or the path
            of a table or of a result's folder. Limits are checked, and do not clip it.
        gains: whether to close the loop with the gains of that result.
        **more: the other keys of a problem, such as ``target``, ``cost`` and ``limits``; and the command's options.

    Raises:
        BadInput: with the argument and the cause. A motion that escapes is no error: see the result's ``completed``.
    """
    return SimulationResult(_in_memory("simulate", system, start, time, control, {"gains": gains, **more}), False)


def simulate_file(path: str | os.PathLike[str], *, control: Any = None, **options: Any) -> SimulationResult:
    """Simulates the problem of a file. A result's start applies in place of the file's, and ``start`` before both."""
    return SimulationResult(AnalysisCommand("simulate", os.fspath(path), options, control), False)


def gramian(system: System, start: Any = None, time: Any = None, *, control: Any = None, **more: Any) -> GramianResult:
    """Returns the controllability Gramian along the uncontrolled trajectory, or along that of a control.

    The arguments are those of :func:`simulate`, without ``gains``.
    """
    return GramianResult(_in_memory("gramian", system, start, time, control, more))


def gramian_file(path: str | os.PathLike[str], *, control: Any = None, **options: Any) -> GramianResult:
    """Returns the Gramian of the problem of a file, with the options of :func:`simulate_file`."""
    return GramianResult(AnalysisCommand("gramian", os.fspath(path), options, control))


def _in_memory(name: str, system: System, start: Any, time: Any, control: Any, more: Mapping[str, Any]) -> Command:
    if isinstance(control, Result):
        start = control.trajectory(control.times[0]) if start is None else start
        time = control.times[[0, -1]].tolist() if time is None else time
    keywords = {"system": system, "start": start, "time": time, "as_stated": True, **more}
    return AnalysisCommand(name, None, keywords, control)


class SimulationResult(Result):
    """The curves and the figures of a result, for a control that was given. Nothing was solved, or ``reached``."""

    worst_violation: dict[str, Any] | None
    """The ``relation`` that is broken most for its size, with the ``time`` and the ``amount``; None if all hold."""
    closed_loop: bool

    @property
    def completed(self) -> bool:
        """Whether the integration came to the final time. If not, ``message`` says why, and the rest of x is NaN."""
        return self.status == "completed"

    def __repr__(self) -> str:
        broken = f", breaks {self.worst_violation['relation']}" if self.worst_violation else ""
        return f"<gramsteer.SimulationResult: {self.status}, cost {self.cost:.10g}{broken}>"


class GramianResult(_fields.Fields):
    """A controllability Gramian. Each field of its ``result.json`` is an attribute, in snake case."""

    trace: float
    end_time: float
    warnings: list[str]

    def __init__(self, command: Command) -> None:
        self._command = command
        java = _process.current()
        reply = command.run(java, False)
        self._held: _Held | None = _Held(java, reply)
        self.fields = _fields.parse(reply.blocks[0], command.reword)
        self.states: list[str] = reply.fields["states"]
        self.inputs: list[str] = reply.fields["inputs"]
        size = len(self.states)
        self.matrix: Array | None = _doubles(reply.blocks[1]).reshape(size, size) if reply.blocks[1:] else None
        """W, with a row and a column for each of the ``states``; None for more than 1,000 of them."""
        self.eigenvalues: Array = np.array(self.fields.get("eigenvalues", []), float)
        """The largest first. Those past the ``rank`` are noise."""
        self.average_controllability: Array = np.array(list(self.fields["average_controllability"].values()), float)
        """The trace of the Gramian of each of the ``inputs`` alone."""

    def to_frame(self) -> DataFrame:
        """Returns a row for each input, with its average controllability."""
        pandas = _fields.pandas()
        index = pandas.Index(self.inputs, name="input")
        return pandas.DataFrame({"average_controllability": self.average_controllability}, index)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes the files of ``gramsteer gramian --out``."""
        held = self._held
        if held is None or not held.java.alive:
            held = self._held = self._compute_again()
        request = Message({"ask": "save", "folder": os.path.abspath(folder), "result": held.number})
        held.java.call(request, lambda event, text: None)

    def report(self) -> str:
        """Returns the report, as a page of HTML."""
        with scratch_folder() as folder:
            self.save(folder)
            return (folder / "report.html").read_text(encoding="utf-8")

    def _repr_html_(self) -> str:
        return _fields.inline(self.report())

    def __repr__(self) -> str:
        return f"<gramsteer.GramianResult: {len(self.states)} states, trace {self.trace:.8g}>"

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_held": None}

    def _compute_again(self) -> _Held:
        java = _process.current()
        reply = self._command.run(java, False, again=True)
        held = _Held(java, reply)
        if _fields.parse(reply.blocks[0], str)["trace"] != self.trace:
            raise JavaError("the Java process that held this Gramian has ended, and its files have changed since")
        return held
