"""A field that takes one value or a list of them."""

from typing import Any, get_args

from pydantic import GetCoreSchemaHandler, TypeAdapter
from pydantic_core import CoreSchema, core_schema


class OneOrEach:
    """Marks `T | tuple[T, ...]`, so that a fault is told once, and not once for each side of the union."""

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        one, each = (TypeAdapter(side) for side in get_args(source))

        def read(value: Any) -> Any:
            return (each if _is_list(value) else one).validate_python(value)

        return core_schema.no_info_plain_validator_function(read)


def as_several(value: Any) -> Any:
    """A lone value as a tuple of one."""
    return value if _is_list(value) else (value,)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0
