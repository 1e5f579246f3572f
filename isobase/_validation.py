"""pydantic's findings, told in the user's terms: each names its key, and all come at once."""

from pydantic import ValidationError

from isobase.errors import InputError


def input_error(error: ValidationError, prefix: str = "") -> InputError:
    """One error with a line for each fault. `prefix` is the dotted key of the value that was validated."""
    lines = []
    for fault in error.errors():
        key = ".".join(str(part) for part in (prefix, *fault["loc"]) if part != "")
        text = fault["msg"].removeprefix("Value error, ")
        lines.append(f"{key}: {text}" if key else text)
    return InputError("\n".join(lines))
