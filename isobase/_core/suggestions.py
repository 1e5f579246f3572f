"""What to tell someone who has mistyped a name."""

import difflib
import re
from collections.abc import Collection

_LONGEST_QUOTE = 60
_MOST_LISTED = 40


def quoted(value: object) -> str:
    """A user's value for a message: short, on one line and without control characters."""
    text = str(value)
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…")


def closest(typed: str, names: Collection[str]) -> str | None:
    """The name most like what was typed, whatever its case, hyphens and underscores."""
    by_letters = {_letters(name): name for name in reversed(list(names))}
    close = difflib.get_close_matches(_letters(typed[:200]), by_letters, n=1, cutoff=0.65)
    if close:
        return by_letters[close[0]]
    containing = [name for name in names if typed.casefold() in re.split("[-_]", name)]
    return containing[0] if len(containing) == 1 else None


def suggestion(typed: str, names: Collection[str]) -> str:
    """The end of a message: the closest name, or else all of them."""
    if close := closest(typed, names):
        return f"did you mean '{close}'?"
    listed = ", ".join(list(names)[:_MOST_LISTED]) + (", …" if len(names) > _MOST_LISTED else "")
    return f"use one of {listed}" if names else "check its spelling"


def _letters(name: str) -> str:
    return re.sub(r"[-_\s]", "", name.casefold())
