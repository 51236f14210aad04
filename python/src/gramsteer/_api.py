"""The functions that users call."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, Mapping, Union

from . import _process
from ._batch import BatchResult, read_folder
from ._command import Command
from ._prepared import PreparedProblem
from ._progress import Progress
from ._result import NotReached, Result
from ._scratch import scratch_folder
from ._sweep import ParameterSweepResult

System = Union[str, Mapping[str, Any]]


def solve(
    system: System, start: Any = None, target: Any = None, time: Any = None, *, progress: Progress = None, **more: Any
) -> Result:
    """Finds the cheapest control that takes a system from a start to a target.

    The arguments are the keys of a problem file. A NumPy array, a SciPy sparse matrix or a labelled table may stand
    wherever a file may, a SymPy expression wherever a formula may, and a symbol wherever a name may. None is the same
    as leaving a key out.

    Args:
        system: a name such as "unicycle"; a dict of a "name" and its options; or one of "inputs" and "equations".
        start: the key ``from``: one number for all states, a list, an array, or a dict by name. The solver chooses
            a component that is "free".
        target: the key ``to``, likewise.
        time: T, or [t0, T]; or {"max": b} to leave T free.
        progress: True or False to show a line of progress or not, or a function that is given each line. By default
            it is shown in a terminal or a notebook, once a second has passed.
        **more: other keys, such as ``cost``, ``limits`` and ``phases``; and the command's options in snake case, such
            as ``starts``, ``time_limit`` and ``guess``, which may be an earlier result or a table of waypoints.

    Raises:
        BadInput: with the argument and the cause.
        NotReached: with the best attempt as its ``result``.
    """
    keywords = {"system": system, "start": start, "target": target, "time": time, **more}
    return _solve(Command("solve", None, keywords), progress)


def solve_file(path: str | os.PathLike[str], *, progress: Progress = None, **options: Any) -> Result:
    """Solves the transfer of a problem file, with the options of :func:`solve`."""
    return _solve(Command("solve", os.fspath(path), options), progress)


def prepare(
    system: System, start: Any = None, target: Any = None, time: Any = None, *, progress: Progress = None, **more: Any
) -> PreparedProblem:
    """Reads a problem once, to be solved many times with other numbers.

    The arguments are those of :func:`solve`, without the options that concern files or repeats. A ``guess`` serves
    until there is an answer.
    """
    keywords = {"system": system, "start": start, "target": target, "time": time, **more}
    return PreparedProblem(Command("prepare", None, keywords), progress)


def prepare_file(path: str | os.PathLike[str], *, progress: Progress = None, **options: Any) -> PreparedProblem:
    """Prepares the transfer of a problem file, with the options of :func:`prepare`."""
    return PreparedProblem(Command("prepare", os.fspath(path), options), progress)


def batch(
    system: System,
    states: Any = None,
    time: Any = None,
    *,
    out: str | os.PathLike[str] | None = None,
    progress: Progress = None,
    **more: Any,
) -> BatchResult:
    """Solves every transition between a set of states. One that is not reached has NaN, and is warned of.

    With ``start`` and ``target`` in place of ``states``, it solves that transfer in each subject, and for each
    combination of ``vary``, such as {"mass": [1, 2, 4]}. It then returns a :class:`ParameterSweepResult`.

    Args:
        states: an array or a DataFrame with a column for each state, or a dict of vectors by name.
        out: a folder that gets the result files, and a record of each pair as it ends. The same call resumes from it.
        **more: as for :func:`solve`; and ``threads``, the number of pairs that are solved at a time.
    """
    return _batch(None, {"system": system, "states": states, "time": time, **more}, out, progress)


def batch_file(
    path: str | os.PathLike[str],
    *,
    out: str | os.PathLike[str] | None = None,
    progress: Progress = None,
    **options: Any,
) -> BatchResult:
    """Solves a problem file that has ``states``, ``vary`` or subjects, with the options of :func:`batch`."""
    return _batch(os.fspath(path), options, out, progress)


def _solve(command: Command, progress: Progress) -> Result:
    result = Result(command, progress)
    if not result.reached:
        raise NotReached(result)
    return result


def _batch(
    file: str | os.PathLike[str] | None,
    keywords: Mapping[str, Any],
    out: str | os.PathLike[str] | None,
    progress: Progress,
) -> BatchResult:
    if out is None:
        with scratch_folder() as folder:
            return _batch(file, keywords, folder, progress)
    command = Command("batch", file, {**keywords, "out": out})
    reply = command.run(_process.current(), progress).fields
    kind = ParameterSweepResult if reply["sweep"] else BatchResult
    return kind(read_folder(Path(out), reply["subjects"]), reply["subjects"], command)
