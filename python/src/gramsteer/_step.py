"""The result of a prepared problem, of which Java sends only what is used."""

from __future__ import annotations

import math
import struct
from typing import Any, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _guess, _process
from ._changes import Changes
from ._command import Command
from ._errors import JavaError
from ._result import Array, Result, _doubles, _Held
from ._wire import Message

Lookup = tuple[str, float]

# A controller reads a value or two of each answer. A loop over many times must not make every later solve dearer.
MOST_LOOKUPS = 4
# A solve from an answer comes back to it within the solver's tolerance, not to the last bit.
SAME_COST = 1e-6
FIGURES = struct.Struct("<4d")


class Lookups:
    """The curves and the times since t₀ that were asked of recent answers. The next one brings its values there."""

    def __init__(self) -> None:
        self._asked: dict[Lookup, None] = {}

    def note(self, lookup: Lookup) -> None:
        if len(self._asked) < MOST_LOOKUPS:
            self._asked[lookup] = None

    def take(self) -> list[Lookup]:
        asked, self._asked = self._asked, {}
        return list(asked)


class Step(Result):
    """Has its verdict, cost, energy, end time, unknowns and phase times at once, and fetches the others together."""

    def __init__(
        self,
        command: Command,
        changes: Changes,
        names: tuple[list[str], list[str]],
        java: _process.JavaProcess,
        reply: Message,
        lookups: Lookups,
        brought: Sequence[Lookup],
    ) -> None:
        self._held = _Held(java, reply)
        self._command = command
        self._changes = changes
        self._lookups = lookups
        self._samples = {}
        self.states, self.inputs = list(names[0]), list(names[1])
        self.status = "reached" if reply.fields["reached"] else "not-reached"
        self.unknowns = reply.fields.get("unknowns", {})
        self.phase_times = reply.fields.get("phaseTimes", [])
        self._start_time, self.end_time, self.cost, self.energy = FIGURES.unpack(reply.blocks[0])
        self._end_time = self.end_time
        self._table = reply.blocks[1]
        self._brought = dict(zip(brought, reply.blocks[2:]))

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and "_json" not in self.__dict__:
            self._take(self._ask({"ask": "summary"}))
            return getattr(self, name)
        return super().__getattr__(name)

    def __getstate__(self) -> dict[str, Any]:
        self.fields  # It is fetched while there is a process to ask.
        return {**super().__getstate__(), "_lookups": Lookups()}

    def _as_guess(self) -> _guess.GuessFiles:
        rows = _doubles(self._table).reshape(-1, 2 + len(self.inputs) + len(self.states))
        chosen = {"unknowns": self.unknowns, "phaseTimes": self.phase_times}
        return _guess.of_answer(self.inputs, self.states, rows, chosen)

    def _values(self, curve: str, t: ArrayLike, shape: Sequence[int], *blocks: bytes) -> Array:
        if curve in ("control", "trajectory") and isinstance(t, (float, int, np.integer)):
            elapsed = float(t) - self._start_time
            if self._start_time <= t <= self.end_time and self._start_time + elapsed == t:
                self._lookups.note((curve, elapsed))
                if (curve, elapsed) in self._brought:
                    return _doubles(self._brought[curve, elapsed])
        return super()._values(curve, t, shape, *blocks)

    def _solve_again(self) -> _Held:
        """The way to this answer is lost, so it is its own guess."""
        from ._prepared import PreparedProblem

        again = PreparedProblem(self._command.trusting(self._as_guess()), False, self._changes)
        result = again._step(Changes(), 0.0, quiet=True)
        size = max(abs(self.cost), self.energy)
        if result.status != self.status or not math.isclose(result.cost, self.cost, abs_tol=SAME_COST * size):
            raise JavaError(
                "the Java process that held this result has ended, and solving again from it gave another answer. "
                "Call solve again"
            )
        assert result._held is not None
        return result._held
