"""The head of a report: what it is of, and who answers for it."""

import datetime
from typing import Any

from pydantic import field_validator

from isobase._core.spec import Spec
from isobase._core.warnings import warn
from isobase.errors import InputError


class TitleBlock(Spec):
    """The keys at the top of a study file, and those of a result's `save`. None of them changes a result."""

    title: str | None = None
    """The report's heading. By default it names the analysis and the model."""
    project: str | int | None = None
    """The project's name or number."""
    author: str | None = None
    """Who prepared the study."""
    checker: str | None = None
    """Who checks it."""
    date: str | datetime.date | None = None
    """The date of issue, as a date or as text."""

    @field_validator("title", "author", "checker", mode="before")
    @classmethod
    def _check_text(cls, given: Any) -> Any:
        if not isinstance(given, str | None):
            raise InputError("expected text in quotes")
        return given

    @field_validator("project", mode="before")
    @classmethod
    def _read_project(cls, given: Any) -> Any:
        if isinstance(given, float):
            warn(f"project: {given} is read as a number, which drops zeros at its end. Put it in quotes.")
            return str(given)
        if isinstance(given, bool) or not isinstance(given, str | int | None):
            raise InputError("expected text in quotes, or a number")
        return given

    @field_validator("date", mode="before")
    @classmethod
    def _read_date(cls, given: Any) -> Any:
        if isinstance(given, datetime.datetime):
            return given.isoformat(" ", "seconds" if given.second else "minutes")
        if not isinstance(given, str | datetime.date | None):  # pydantic would count seconds from 1970
            raise InputError("expected a date such as 2026-03-31, or text in quotes")
        return given
