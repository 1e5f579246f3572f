"""The head of a report: what it is of, and who answers for it."""

import datetime

from isobase._core.spec import Spec


class TitleBlock(Spec):
    """The keys at the top of a study file, and those of a result's `save`. None of them changes a result."""

    title: str | None = None
    """The report's heading. By default it names the analysis and the model."""
    project: str | None = None
    """The project's name or number."""
    author: str | None = None
    """Who prepared the study."""
    checker: str | None = None
    """Who checks it."""
    date: str | datetime.date | None = None
    """The date of issue, as a date or as text."""
