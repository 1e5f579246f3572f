"""The types of an analysis's fields that take ground motions."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any

from pydantic import AfterValidator, PlainSerializer, PlainValidator, ValidationInfo

from isobase._core import Spec
from isobase._core.doubts import doubts
from isobase.errors import InputError
from isobase.motions.record import Record
from isobase.motions.record_tables import RecordTable, Step, SuiteTable, UnitName
from isobase.motions.suites import as_suite
from isobase.motions.trace_checks import ReadOptions, given_unit


class RecordOptions(Spec):
    """For an analysis to inherit: the unit and the step of those of its record files that state none."""

    record_units: UnitName | None = None
    """The unit of record files that state none, such as "g", "gal" or "m/s^2". Without it they are refused.
    """
    record_dt: Step | None = None
    """The time step of record files that state none. Without it they are refused."""


def fallback_options(info: ValidationInfo) -> ReadOptions:
    # Inherited fields are validated first, so the options are there by the time a record is.
    options = info.data or {}
    if not options.keys() & RecordOptions.model_fields.keys():
        return ReadOptions()
    unit = given_unit(options["record_units"]) if options.get("record_units") else None
    return ReadOptions(unit, options.get("record_dt"), "record_units", "record_dt", expects_stated=True)


def _as_table(value: object) -> Mapping[str, Any]:
    if isinstance(value, Mapping):
        return value
    if isinstance(value, str | os.PathLike) and str(value).strip():
        return {"file": value}
    raise InputError('expected a record: a path, or a table such as { file = "a.txt", units = "g" }')


def _record(value: object, info: ValidationInfo) -> Record:
    if isinstance(value, Record):
        return value
    table = RecordTable.model_validate(_as_table(value))
    return _with_doubts([table.record(fallback_options(info))], table, info)[0]


def _with_doubts(records: list[Record], table: RecordTable, info: ValidationInfo) -> list[Record]:
    """Only the records are kept, so they carry the warnings of their table's bare numbers."""
    doubted = doubts({f"analysis.{info.field_name or 'records'}": table})
    return [replace(each, warnings=(*each.warnings, *doubted)) for each in records] if doubted else records


def _horizontal(record: Record) -> Record:
    if record.direction == "vertical":
        raise InputError(
            f"{record.name} is a vertical component; give a horizontal one. If only its name says so, and "
            'wrongly, write { file = "...", direction = "horizontal" }'
        )
    return record


def _suite(value: object, info: ValidationInfo) -> tuple[Record, ...]:
    records: list[Record] = []
    for part in value if isinstance(value, list | tuple) else [value]:
        if isinstance(part, Record):
            records.append(part)
        else:
            table = SuiteTable.model_validate(_as_table(part))
            records += _with_doubts(table.records(fallback_options(info)), table, info)
    return tuple(as_suite(map(_horizontal, records)))


def described(record: Record) -> dict[str, Any]:
    return {key: getattr(record, key) for key in ("name", "dt", "samples", "pga", "digest")}


RecordInput = Annotated[Record, PlainValidator(_record), PlainSerializer(described)]
HorizontalRecordInput = Annotated[RecordInput, AfterValidator(_horizontal)]
RecordSuiteInput = Annotated[
    tuple[Record, ...], PlainValidator(_suite), PlainSerializer(lambda suite: list(map(described, suite)))
]
