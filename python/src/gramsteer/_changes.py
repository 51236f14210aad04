"""New values for a prepared problem."""

from __future__ import annotations

import copy
import struct
import sys
from typing import Any, Mapping, Sequence

import numpy as np

from ._errors import BadInput
from ._values import Encoder

KEY_OF_ARGUMENT = {"start": "from", "target": "to"}
LARGEST = sys.float_info.max


class Changes:
    """Values by the name of their argument, copied out of the caller's objects. It never changes."""

    def __init__(self, values: Mapping[str, Any] | None = None) -> None:
        self._values = values or {}

    @classmethod
    def of(cls, **arguments: Any) -> Changes:
        """Leaves out what is None."""
        parameters = arguments.get("parameters")
        if parameters is not None:
            if not hasattr(parameters, "items"):
                raise BadInput(f"parameters: a dict of values by name is needed, not a {type(parameters).__name__}")
            arguments["parameters"] = {name: value for name, value in parameters.items() if value is not None} or None
        return cls({name: _copied(value) for name, value in arguments.items() if value is not None})

    def updated(self, later: Changes) -> Changes:
        """Returns the effect of these changes and then of others."""
        values = {**self._values, **later._values}
        if "parameters" in later._values:
            earlier = self._values.get("parameters", {})
            # A name and its symbol are one parameter.
            by_name = {str(name): (name, value) for name, value in [*earlier.items(), *values["parameters"].items()]}
            values["parameters"] = dict(by_name.values())
        return Changes(values)

    def encoded(self, blocks: Sequence[bytes]) -> tuple[dict[str, Any], list[bytes]]:
        """Returns the ``changes`` of a request, and its blocks with those of their arrays added."""
        keys: dict[str, Any] = {}
        arrays: list[dict[str, Any]] = []
        extended = list(blocks)
        others = {}
        for name, value in self._values.items():
            if type(value) is _Numbers:
                keys[KEY_OF_ARGUMENT.get(name, name)] = len(arrays)
                arrays.append({"list": len(extended)})
                extended.append(struct.pack(f"<{len(value)}d", *value))
            else:
                others[name] = value
        if others:
            encoder = Encoder(others)
            encoder.arrays, encoder.blocks = arrays, extended
            keys.update({KEY_OF_ARGUMENT.get(name, name): tree for name, tree in encoder.problem().items()})
        return {"keys": keys, "arrays": arrays}, extended


class _Numbers(list[float]):
    """Finite numbers, as a controller gives at each step. They cross as bare doubles, which is quick."""


def _copied(value: Any) -> Any:
    is_vector = type(value) is np.ndarray and value.ndim == 1 and value.dtype.kind in "fiu"
    items = value.tolist() if is_vector and len(value) > 1 else value
    if type(items) is list and all(type(each) in (float, int) and abs(each) <= LARGEST for each in items):
        return _Numbers(items)
    try:
        return copy.deepcopy(value)
    except (TypeError, RecursionError):  # It is no value of a problem, which the encoder says with its place.
        return value
