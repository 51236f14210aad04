"""What the result of a solve and that of a batch have in common."""

from __future__ import annotations

import functools
import html
import json
import re
from typing import TYPE_CHECKING, Any, Callable

if TYPE_CHECKING:
    from types import ModuleType

NOTEBOOK_HEIGHT = 720


class Fields:
    """Has each field of a ``result.json`` as an attribute, in snake case, unless the class has one of that name."""

    fields: dict[str, Any]
    """All the fields."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "fields" or name not in self.fields:
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        return self.fields[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.fields})


def parse(result_json: bytes, reword: Callable[[str], str]) -> dict[str, Any]:
    fields = _in_snake_case(json.loads(result_json))
    if "message" in fields:
        fields["message"] = reword(fields["message"])
    if "warnings" in fields:
        fields["warnings"] = [reword(warning) for warning in fields["warnings"]]
    return fields


@functools.lru_cache(maxsize=256)
def snake_case(name: str) -> str:
    """Leaves what follows a full stop as it is: in ``unknowns.Kp``, that is the user's own name."""
    field, stop, label = name.partition(".")
    return re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), field) + stop + label


def plain_label(label: str) -> str:
    """Drops the apostrophe with which result files keep a spreadsheet from running a label as a formula."""
    return label[1:] if label.startswith("'") and re.match(r"['\s]*[=+\-@]", label) else label


def inline(report: str) -> str:
    """Puts a report in a frame, so that its style sheet leaves the notebook's alone."""
    style = f"width:100%;height:{NOTEBOOK_HEIGHT}px;border:0"
    return f'<iframe sandbox title="Gramsteer report" style="{style}" srcdoc="{html.escape(report)}"></iframe>'


def pandas() -> ModuleType:
    try:
        import pandas
    except ImportError:
        raise ImportError("to_frame needs pandas: pip install pandas") from None
    module: ModuleType = pandas
    return module


def _in_snake_case(fields: dict[str, Any]) -> dict[str, Any]:
    """Objects in lists have fields too. The keys of other objects are labels."""
    renamed = {}
    for name, value in fields.items():
        if isinstance(value, list):
            value = [_in_snake_case(item) if isinstance(item, dict) else item for item in value]
        elif isinstance(value, dict):
            value = {plain_label(label): item for label, item in value.items()}
        renamed[snake_case(name)] = value
    return renamed
