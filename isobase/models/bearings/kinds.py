"""The type of a field that holds a bearing of any kind."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, SerializeAsAny

from isobase._core import quoted, subclasses, suggestion
from isobase.errors import InputError
from isobase.models.bearings.base import DEFAULT_KIND, Isolator
from isobase.models.bearings.bilinear import Bearing


def bearing_kinds() -> dict[str, type[Isolator]]:
    """Ours, and those that the user's program has defined. Of two classes of one kind, the later counts."""
    return {each.kind: each for each in subclasses(Isolator) if "kind" in vars(each)}


def kind_of(given: Any) -> Any:
    """Of a bearing, or of a table that describes one."""
    if isinstance(given, Isolator):
        return given.kind
    return given.get("kind", DEFAULT_KIND) if isinstance(given, Mapping) else DEFAULT_KIND


def _of_its_kind(given: Any) -> Isolator:
    if isinstance(given, Isolator):
        return given
    if not isinstance(given, Mapping) or "kind" not in given:
        return Bearing.model_validate(given)
    keys, known = dict(given), bearing_kinds()
    if (kind := str(keys.pop("kind"))) not in known:
        raise InputError(f"kind: {quoted(kind)} is not a kind of bearing; {suggestion(kind, known)}")
    return known[kind].model_validate(keys)


AnyBearing = Annotated[
    SerializeAsAny[Isolator], BeforeValidator(_of_its_kind, json_schema_input_type=Bearing)
]
