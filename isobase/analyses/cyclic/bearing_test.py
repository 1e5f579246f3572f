"""What analyses of one bearing have in common."""

from __future__ import annotations

from isobase import batch
from isobase.analyses.base import Analysis, ResultT
from isobase.errors import InputError
from isobase.models import Isolator, Model, SingleBearing
from isobase.models.bearings.layout import without_place


class BearingTest(Analysis[ResultT]):
    """Runs on a bearing, or on one of a model's."""

    bearing: str | None = None
    """The name of the model's bearing to test. It is needed where they differ."""

    def run(self, model: Model | Isolator | None = None, *, runner: batch.Runner | None = None) -> ResultT:
        """Test a bearing, or the one of a model's that `bearing` names."""
        if model is None or isinstance(model, Isolator):
            model = SingleBearing(bearing=model)
        return super().run(model, runner=runner)

    def _specimen(self, model: Model) -> Isolator | None:
        bearings = model.named_bearings()
        names = ", ".join(list(bearings)[:20]) or "none"
        if self.bearing is not None:
            if self.bearing not in bearings:
                raise InputError(f"bearing: the model has no '{self.bearing}'; there are: {names}")
            return bearings[self.bearing]
        if len(set(map(without_place, bearings.values()))) > 1:
            raise InputError(f"bearing: the model's bearings differ, so name the one to test: {names}")
        return next(iter(bearings.values()), None)
