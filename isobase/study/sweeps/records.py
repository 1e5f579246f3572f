"""A suite of records as the steps of a sweep."""

from collections.abc import Collection, Mapping
from typing import Any

from isobase._core import validated, warn
from isobase.motions import Record
from isobase.motions.inputs import RecordOptions, RecordSuiteInput
from isobase.study.changes import SCALING_KEYS


class SweptRecords(RecordOptions):
    """A case for each record of a suite."""

    records: RecordSuiteInput
    """A folder, a glob, a zip, a table such as `{ generated = 5 }`, or a list of these."""


def swept_records(key: str, table: Mapping[str, Any], analysis: Mapping[str, Any]) -> list[Record]:
    """The records of `{ records = ... }`. The analysis may give the unit and the step of their files."""
    options = {name: analysis[name] for name in RecordOptions.model_fields if name in analysis}
    return list(validated(SweptRecords, {**options, **table}, f"sweep.{key}").records)


def warn_of_lost_scaling(keys: Collection[str], analysis: Any) -> None:
    """A swept record replaces the study's whole table, and with it any scaling that the table gave."""
    for name, table in analysis.items() if isinstance(analysis, Mapping) else ():
        key = f"analysis.{name}"
        if key not in keys or not isinstance(table, Mapping) or not table.keys() & {"file", "generated"}:
            continue
        lost = [each for each in SCALING_KEYS if each in table]
        if lost and not any(other.startswith(f"{key}.") for other in keys):
            warn(
                f"The sweep replaces all of {key}, so the {lost[0]} under [analysis] is not used. To scale "
                f'every record, sweep "{key}.{lost[0]}" too.'
            )
