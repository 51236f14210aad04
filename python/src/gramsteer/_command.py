"""Turns a call into a run of the command, and the command's words into those of the call."""

from __future__ import annotations

import copy
import difflib
import functools
import json
import os
import re
from typing import Any, Mapping

import numpy as np

from . import _guess, _process
from ._changes import Changes
from ._errors import BadInput, warn
from ._progress import Progress, ProgressLine
from ._scratch import scratch_folder
from ._values import Encoder, scalar
from ._wire import Message

# The keys of a problem file that go by another name, since "from" is a word of Python.
ARGUMENT_OF_KEY = {"from": "start", "to": "target"}
# The command's options spell these numbers otherwise than YAML does.
JAVA_SPELLING = {".inf": "Infinity", "-.inf": "-Infinity", ".nan": "NaN"}
# The options that only say which files to write, and how.
FILE_OPTIONS = ("out", "samples", "format")
# What a report calls a problem that has no file.
TITLES = {"batch": "Batch", "simulate": "Simulation", "gramian": "Gramian"}


class Command:
    """A problem and its options, copied out of the caller's objects, so that running it again gives the same answer.

    Java says which keywords are keys of a problem file and which are options, so neither is listed here.
    """

    def __init__(self, name: str, file: str | os.PathLike[str] | None, keywords: Mapping[str, Any]) -> None:
        self._name = name
        self._in_memory = file is None
        # Paths in a problem start at its folder, and its name is the title of its report.
        self._file = os.path.abspath(file if file is not None else TITLES.get(name, "Transfer"))
        self._kinds = _kinds(name)
        self._options: dict[str, str | None] = {}
        self._guess: _guess.GuessFiles | None = None
        keys = _keys() if self._in_memory else {}
        for keyword, value in keywords.items():
            if keyword not in keys and keyword not in self._kinds:
                raise _unknown(keyword, [*keys, *self._kinds, "progress"], [*_keys().values()])
            if value is not None and keyword not in keys:
                self._add_option(keyword, value)
        self._origins: dict[str, str] = {}
        self._blocks: list[bytes] = []
        if self._in_memory:
            encoder = Encoder({word: value for word, value in keywords.items() if word in keys and value is not None})
            tree = {keys[keyword]: value for keyword, value in encoder.problem().items()}
            statement = json.dumps({"keys": _with_file_words(tree), "arrays": encoder.arrays})
            self._origins, self._blocks = encoder.origins, [*encoder.blocks, statement.encode()]

    def run(
        self, java: _process.JavaProcess, progress: Progress, *, again: bool = False, changes: Changes | None = None
    ) -> Message:
        """Runs the command. If it is run ``again``, it repeats no warning and writes no file."""
        options = {name: text for name, text in self._options.items() if not (again and name in FILE_OPTIONS)}
        if self._guess is None:
            return self.call(java, self._request(options, changes), progress, again)
        with scratch_folder() as folder:
            for name, text in self._guess.texts.items():
                (folder / name).parent.mkdir(exist_ok=True)
                (folder / name).write_text(text, encoding="utf-8")
            guess = str(folder / self._guess.name)
            return self.call(java, self._request({**options, "guess": guess}, changes), progress, again, guess)

    def call(
        self, java: _process.JavaProcess, request: Message, progress: Progress, quiet: bool, guess: str = ""
    ) -> Message:
        """Makes a request, and rewords what Java says. ``guess`` is the path of a guess that came from memory."""
        line = ProgressLine(progress)

        def reworded(text: str) -> str:
            return self.reword(text.replace(guess, "guess") if guess else text)

        def listen(event: str, text: str) -> None:
            if event == "progress":
                line.show(text)
            elif not quiet:
                line.clear()
                warn(reworded(text))

        try:
            return java.call(request, listen)
        except BadInput as error:
            raise BadInput(reworded(str(error))) from None
        finally:
            line.clear()

    def trusting(self, guess: _guess.GuessFiles) -> Command:
        """Returns the same command with another guess, and ``warm``."""
        command = copy.copy(self)
        command._guess, command._options = guess, {**self._options, "warm": None}
        return command

    def reword(self, message: str) -> str:
        """Names the arguments of the call where a message of the command names options and keys."""
        # What a prepared problem is given has no line in its file.
        changed = self._name == "prepare" and re.match(re.escape(self._file) + r": (from|to|time|system)\b", message)
        if changed or (self._in_memory and f"{self._file}: " in message):
            before, _, fault = message.partition(f"{self._file}: ")
            for key, argument in ARGUMENT_OF_KEY.items():
                fault = re.sub(rf"^{key}(?=[.:\[])|(?<='){key}(?=')", argument, fault)
            fault = re.sub(r"^system\.define\.\w+", lambda found: self._origins.get(found[0], found[0]), fault)
            message = before + self.reword(fault)
        elif not self._in_memory:
            message = re.sub("(?<=for |use )'(batch|solve)'", r"'\1_file'", message)
        return re.sub(r"(?<![\w-])(--[a-z][a-z-]*)( (?=\d|picard|general))?", self._reword_option, message)

    def _reword_option(self, found: re.Match[str]) -> str:
        keyword = _keyword(found[1])
        return keyword + ("=" if found[2] else "") if keyword in self._kinds else found[0]

    def _request(self, options: Mapping[str, str | None], changes: Changes | None) -> Message:
        words = [_option(keyword, text) for keyword, text in options.items()]
        fields: dict[str, Any] = {"ask": self._name, "file": self._file, "arguments": words}
        blocks = self._blocks
        if self._in_memory:
            fields["stated"] = len(blocks) - 1
        if self._name == "prepare":
            fields["changes"], blocks = (changes or Changes()).encoded(blocks)
        elif self._name != "solve":
            fields["arguments"] = [self._name, self._file, *words]
        return Message(fields, blocks)

    def _add_option(self, keyword: str, value: Any) -> None:
        kind = self._kinds[keyword]
        if kind == "flag":
            if value:
                self._options[keyword] = None
        elif keyword == "guess" and not isinstance(value, (str, os.PathLike)):
            self._guess = _guess.of(value)
        elif kind == "path":
            self._options[keyword] = os.path.abspath(scalar(value, keyword))
        else:
            items = np.ravel(value).tolist() if isinstance(value, np.ndarray) else value
            items = items if isinstance(items, (list, tuple)) else [items]
            texts = [scalar(item, keyword) for item in items]
            self._options[keyword] = ",".join(JAVA_SPELLING.get(text, text) for text in texts)


@functools.lru_cache(maxsize=None)
def _keys() -> dict[str, str]:
    """Returns the keys of a problem file, by their keywords."""
    return {ARGUMENT_OF_KEY.get(key, key): key for key in _process.current().vocabulary()["keys"]}


@functools.lru_cache(maxsize=None)
def _kinds(command: str) -> dict[str, str]:
    """Returns what each option of a command takes, by its keyword."""
    return {_keyword(option): kind for option, kind in _process.current().vocabulary()["options"][command].items()}


def _keyword(option: str) -> str:
    return option.lstrip("-").replace("-", "_")


def _option(keyword: str, text: str | None) -> str:
    return "--" + keyword.replace("_", "-") + ("" if text is None else f"={text}")


def _with_file_words(tree: dict[str, Any]) -> dict[str, Any]:
    """Lets the reference of a cost name an end as the arguments do."""
    cost = tree.get("cost")
    for key, argument in ARGUMENT_OF_KEY.items():
        if isinstance(cost, dict) and cost.get("reference") == argument:
            cost["reference"] = key
    return tree


def _unknown(keyword: str, known: list[str], keys: list[str]) -> BadInput:
    key = keyword.rstrip("_")
    if "system" not in known and (key in keys or key in ARGUMENT_OF_KEY.values()):
        return BadInput(f"{keyword}: the file states the problem, so only the solver's options can be added")
    near = [ARGUMENT_OF_KEY[key]] if key in ARGUMENT_OF_KEY else difflib.get_close_matches(keyword.lower(), known, 1)
    hint = f"did you mean {near[0]!r}?" if near else f"the choices are {', '.join(known)}"
    return BadInput(f"unknown keyword {keyword!r}; {hint}")
