"""One of pydantic's findings, in plain words with its fix."""

import re
from collections.abc import Mapping
from numbers import Real

from pydantic_core import ErrorDetails

from isobase._core.suggestions import quoted, suggestion

_BOUNDS = {
    "greater_than": ("gt", "above"),
    "greater_than_equal": ("ge", "at least"),
    "less_than": ("lt", "below"),
    "less_than_equal": ("le", "at most"),
}
# By the first word of the fault's type.
_EXPECTED = {
    "float": "a number",
    "int": "a whole number",
    "bool": "true or false",
    "string": "text in quotes",
    "path": "a path in quotes",
    "callable": "a Python function",
    **dict.fromkeys(("tuple", "list", "set", "frozen", "sequence"), "a list in [square brackets]"),
    **dict.fromkeys(("model", "dict", "mapping", "dataclass"), "a table of keys"),
}
MISSING = "is missing; add it"


def expected(fault: ErrorDetails) -> str | None:
    """What was wanted, if the fault is a value of the wrong sort."""
    if fault["type"].endswith(("_type", "_parsing", "_from_float")):
        return _EXPECTED.get(fault["type"].partition("_")[0])
    return None


def described(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Real):
        return f"{float(value):.10g}" if not abs(value) > 1e300 else "such a large number"  # type: ignore[operator]
    if isinstance(value, Mapping):
        return "a table"
    if isinstance(value, list | tuple):
        return "a list"
    if value is None or isinstance(value, str):
        return "None" if value is None else quoted(value)
    return f"a {type(value).__name__}"


def wording(fault: ErrorDetails) -> str:
    kind, given, context = fault["type"], fault["input"], fault.get("ctx", {})
    if wanted := expected(fault):
        return f"expected {wanted}, not {described(given)}"
    if kind in _BOUNDS:
        name, words = _BOUNDS[kind]
        return _out_of_bounds(words, context[name], given)
    match kind:
        case "missing" | "union_tag_not_found":
            return MISSING
        case "finite_number":
            return "must be a finite number, not nan or inf"
        case "too_short":
            return f"needs at least {context['min_length']} value(s), and has {context['actual_length']}"
        case "too_long":
            return f"takes at most {context['max_length']:,} value(s); remove the others"
        case "string_too_short":
            return "must not be empty"
        case "literal_error" | "enum":
            return _not_a_choice(given, context["expected"])
        case "union_tag_invalid":
            return _not_a_choice(context["tag"], context["expected_tags"])
        case "is_instance_of":
            return f"expected a {context['class']}, not {described(given)}"
        case "value_error" | "assertion_error":
            return str(context.get("error", fault["msg"]))
    return fault["msg"].replace("Input should", "must")


def _out_of_bounds(words: str, bound: float, given: object) -> str:
    told = f"must be {words} {bound:,.10g}, not {described(given)}"
    if isinstance(given, int | float) and 0 < bound <= 1 <= given < 100 * bound:
        return f'{told}; for {given:g} % write "{given:g} %" or {given / 100:g}'
    return told


def _not_a_choice(given: object, listed: str) -> str:
    choices = [text or number for text, number in re.findall(r"'([^']*)'|(-?\d+)", listed)]
    if not isinstance(given, str):
        return f"expected one of {', '.join(choices)}, not {described(given)}"
    return f"{described(given)} is not known; {suggestion(given, choices)}"
