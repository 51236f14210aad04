"""The result of a batch that has one transfer in each subject and combination."""

from __future__ import annotations

from typing import TYPE_CHECKING, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from . import _fields
from ._batch import BatchResult, _column, _number, _within
from ._command import Command
from ._errors import BadInput

if TYPE_CHECKING:
    from pandas import DataFrame


class ParameterSweepResult(BatchResult):
    """One transfer for each combination of ``vary``. Each field of its ``result.json`` is an attribute, in snake case.

    The arrays have an axis for each varied parameter, with NaN where the target was not reached. With several subjects
    they have a first axis for those, and the fields are those of each of the ``subjects``.
    """

    def __init__(self, files: Mapping[str, bytes], subjects: Sequence[str], command: Command) -> None:
        super().__init__(files, [], command)
        self._each = {name: ParameterSweepResult(_within(files, name), [], command) for name in subjects}
        self.subjects = dict(self._each)

    @property
    def parameters(self) -> dict[str, NDArray[np.float64]]:
        """The values of each varied parameter, in the order of the axes."""
        first, *others = (sweep.fields["vary"] for sweep in list(self._each.values()) or [self])
        if any(other != first for other in others):
            raise BadInput("the subjects differ in the values of their parameters; take each from 'subjects'")
        return {name: np.array(values, dtype=float) for name, values in first.items()}

    @property
    def names(self) -> list[str]:
        """The names of the varied parameters."""
        return list(self.parameters)

    @property
    def inputs(self) -> list[str]:
        """The names of the inputs."""
        return self._labels("input-energy.csv", len(self.parameters))

    @property
    def cost(self) -> NDArray[np.float64]:
        """The value of the objective."""
        return self._grid("sweep.csv", 1)[..., 0]

    @property
    def energy(self) -> NDArray[np.float64]:
        """½∫|u|² dt."""
        return self._grid("sweep.csv", 1)[..., 1]

    @property
    def end_time(self) -> NDArray[np.float64]:
        """The final time."""
        return self._grid("sweep.csv", 1)[..., 2]

    @property
    def input_energy(self) -> NDArray[np.float64]:
        """The energy, with a last axis for the inputs."""
        return self._grid("input-energy.csv", 0)

    def to_frame(self) -> DataFrame:
        """Returns a row for each transfer, with its status and figures, by subject and by the parameters' values."""
        pandas = _fields.pandas()
        if self._each:
            frame = pandas.concat({name: each.to_frame() for name, each in self._each.items()}, names=["subject"])
            return frame if next(iter(self._each.values())).parameters else frame.droplevel(1)
        varied = len(self.parameters)
        header, *rows = self._rows("transitions.csv")
        cells = list(zip(*rows))
        values = {name: [_number(cell) for cell in column] for name, column in zip(header[:varied], cells)}
        figures = {_fields.snake_case(name): _column(name, each) for name, each in zip(header[varied:], cells[varied:])}
        index = pandas.DataFrame(values).set_index(header[:varied]).index if varied else None
        return pandas.DataFrame(figures, index=index)

    def __repr__(self) -> str:
        return super().__repr__().replace("BatchResult", "ParameterSweepResult").replace("transitions", "transfers")

    def _grid(self, file: str, skipped: int) -> NDArray[np.float64]:
        """Returns a table's columns along a last axis, without the parameters and so many more."""
        shape = [len(values) for values in self.parameters.values()]
        table = self._array(file, len(shape) + skipped)
        return table.reshape(*table.shape[:-2], *shape, table.shape[-1])
