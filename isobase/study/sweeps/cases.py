"""The cases of a sweep. Each is made when it is needed, so that a long sweep never holds them all."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, overload

from isobase._core import collecting, stated
from isobase.batch import latin_hypercube
from isobase.batch.case_table import HIDDEN
from isobase.batch.fingerprint import fingerprint
from isobase.batch.local import in_worker
from isobase.batch.progress import progress
from isobase.batch.summaries import by_text, named
from isobase.errors import InputError
from isobase.study.study_file import Study
from isobase.study.sweeps.case_file import LABELS
from isobase.study.sweeps.inputs import cell_and_unit, value_and_unit
from isobase.study.sweeps.plan import Axis, Hypercube, Plan

MakeStudy = Callable[[Mapping[str, Any]], Study]

_CONTENT = f"{HIDDEN}content"
_MOST_BAD_CASES = 50
_MOST_FAULTS = 15
_LONG_CHECK = 1_000


class Cases(Sequence[Study]):
    """Making one validates every case.

    `inputs` then has each one's swept values and a digest of all that it holds, `units` has the
    unit to show each swept key in, and `warnings` what the validation had to say. `doubts` has the first
    warning of each key's bare numbers.
    """

    def __init__(self, make: MakeStudy, plan: Plan) -> None:
        self._make, self._axes = make, list(plan.axes)
        self.inputs: list[dict[str, Any]] = []
        self.units = dict.fromkeys(plan.keys(), "")
        self.doubts: dict[str, str] = {}
        with collecting() as self.warnings:
            if plan.hypercube:
                self._axes.append(self._samples(plan.hypercube))
            self._validate()

    def __len__(self) -> int:
        return math.prod(map(len, self._axes))

    @overload
    def __getitem__(self, index: int) -> Study: ...
    @overload
    def __getitem__(self, index: slice) -> list[Study]: ...
    def __getitem__(self, index: int | slice) -> Study | list[Study]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        index = range(len(self))[index]
        with collecting():
            study = self._study(self._changes(index))
        if _content(study) != self.inputs[index][_CONTENT]:
            raise InputError(f"a file of case {index + 1} has changed since the sweep was read; run it again")
        return study

    def _changes(self, index: int) -> dict[str, Any]:
        """The last axis runs fastest."""
        changes: dict[str, Any] = {}
        for axis in reversed(self._axes):
            index, step = divmod(index, len(axis))
            changes = {**axis[step], **changes}
        return changes

    def _study(self, changes: Mapping[str, Any]) -> Study:
        return self._make({key: value for key, value in changes.items() if key not in LABELS})

    def _samples(self, cube: Hypercube) -> Axis:
        first = self._study(self._changes(0))
        means = {key: value_and_unit(first, key)[0] for key in cube.varied()}
        try:
            for key, mean in means.items():
                if mean is None:
                    section, _, inner = key.partition(".")
                    getattr(first, section).value_at(inner)  # names a misspelt key, with a suggestion
            drawn = latin_hypercube(
                means, cube.variables, cube.convex_sets, samples=cube.samples, seed=cube.seed
            )
        except InputError as error:
            raise InputError(f"sweep.hypercube: {error}") from None
        self._note_doubts(first)
        return [{key: stated(value) for key, value in each.items()} for each in drawn]

    def _note_doubts(self, study: Study) -> None:
        for text in study._doubts():
            self.doubts.setdefault(text.partition(": ")[0], text)

    def _validate(self) -> None:
        faults: list[Sequence[str]] = []
        bad = 0
        with progress("checking", len(self), 0, shown=len(self) >= _LONG_CHECK and not in_worker()) as update:
            for index in range(len(self)):
                try:
                    self._admit(index)
                    faults.append(())
                except InputError as error:
                    faults.append(str(error).splitlines())
                    bad += 1
                update(index + 1, bad)
                if bad == _MOST_BAD_CASES:
                    break
        if bad:
            raise InputError(self._told(faults))

    def _admit(self, index: int) -> None:
        changes = self._changes(index)
        study = self._study(changes)
        self._note_doubts(study)
        row: dict[str, Any] = {}
        for key in self.units:
            row[key], unit = cell_and_unit(study, key, changes.get(key))
            self.units[key] = self.units[key] or unit
        self.inputs.append({**row, _CONTENT: _content(study)})

    def _told(self, faults: Sequence[Sequence[str]]) -> str:
        lines = []
        for fault, numbers in by_text(faults).items():
            if len(numbers) == len(faults) > 1:
                lines.append(fault)
                continue
            changes = self._changes(numbers[0] - 1)
            values = ", ".join(f"{key} = {getattr(value, 'name', value)}" for key, value in changes.items())
            lines.append(f"{fault} ({named(numbers).lower()}; case {numbers[0]} has {values[:200]})")
        if len(lines) > _MOST_FAULTS or len(faults) < len(self):
            lines[_MOST_FAULTS:] = ["there may be more faults in later cases"]
        return "\n".join(lines)


def _content(study: Study) -> str:
    return fingerprint((study.model, study.analysis))
