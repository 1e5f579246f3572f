"""Output for a console that lacks some characters, as a legacy Windows code page lacks β."""

import codecs
import io
import sys
import unicodedata

_SPELLED = "isobase-spelled"
_SYMBOLS = {
    "–": "-", "—": "-", "−": "-", "…": "...", "·": "*", "×": "x", "±": "+/-", "≤": "<=", "≥": ">=", "≈": "~",
    "∞": "inf", "°": " deg", "²": "^2", "³": "^3", "√": "sqrt", "→": "->",
}  # fmt: skip


def spell_what_is_lacking(stream: object) -> None:
    """Have a stream write "beta" for β, where it would have failed. Whatever it can encode is untouched."""
    if isinstance(stream, io.TextIOWrapper) and not stream.closed:
        stream.reconfigure(errors=_SPELLED)


def protect_legacy_console() -> None:
    """Results hand out sentences and warnings with Greek letters, which a script must be able to print."""
    if _failing_encoding():
        spell_what_is_lacking(sys.stdout)


def for_console(text: str) -> str:
    """The text as standard output can take it, if that has been replaced since isobase was imported."""
    encoding = _failing_encoding()
    return text.encode(encoding, _SPELLED).decode(encoding) if encoding else text


def _failing_encoding() -> str | None:
    encoding = getattr(sys.stdout, "encoding", None)
    if not isinstance(encoding, str) or encoding.lower().startswith(("utf", "cp65001")):
        return None
    return encoding if getattr(sys.stdout, "errors", None) in (None, "strict", "surrogateescape") else None


def _spelled(character: str) -> str:
    words = unicodedata.name(character, "").split()
    if len(words) == 4 and words[0] == "GREEK":
        return words[3].lower() if words[1] == "SMALL" else words[3].title()
    return _SYMBOLS.get(character) or character.encode("ascii", "backslashreplace").decode()


def _replace(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


codecs.register_error(_SPELLED, _replace)
