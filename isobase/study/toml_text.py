"""TOML as it comes from Windows, a word processor or a Chinese keyboard. Only the unambiguous is fixed."""

import json
import re
import tomllib
from typing import Any

from isobase._core import quoted, warn
from isobase._core.number_text import plain
from isobase._io.text import as_typed
from isobase.errors import InputError

_TOKEN = re.compile(
    "|".join(
        (
            r"(?P<kept>#[^\n]*|\"\"\"(?:[^\\]|\\.)*?\"{3,5}|'''.*?'{3,5}|'[^'\n]*')",
            r"(?P<fence>^[ \t]*(?:```|~~~)\w*[ \t]*$)",
            r'(?P<title>^[ \t]*title[ \t]*=[ \t]*)?"(?!"")(?P<basic>(?:[^"\\\n]|\\[^\n])*+|[^"\n]*\\)"',
            r'["“”„＂](?P<curly>[^"“”＂\n]*)["“”＂]',
            r"['‘’](?P<single>[^'‘’\n]*)['‘’]",
            r"(?P<commas>\[ *-?\d+,\d+(?:, +-?\d+(?:,\d+)?)+ *\]|\[(?: *-?\d+, )+ *-?\d+,\d[\d, ]*\])",
            r"(?P<foreign>[^\x00-\x7f])",
        )
    ),
    re.DOTALL | re.MULTILINE,
)
_ESCAPE = r'\\(?:["\\]|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})'
_VALUE_FIXES = (
    (r"[-+]?\d+,\d+", "write a number with a decimal point, and no thousands separator"),
    (r"[-+]?\.\d+|[-+]?\d+\.(?:[eE][-+]?\d+)?|0\d+", "write a number like 0.5, 5.0 or 5"),
    (r"(?i:true|false|yes|no)", "write true or false, in lower case"),
    (r"", "give it a value"),
)


def parse_toml(text: str) -> dict[str, Any]:
    """The document, with "/" for each backslash outside the title: paths then work on any system."""
    try:
        document = tomllib.loads(_TOKEN.sub(_fixed, text))
        return {key: _tidied(value, slashes=key != "title") for key, value in document.items()}
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explained(str(error), text.split("\n"))) from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError("is not a study file: it has an endless number, or is nested too deeply") from None


def _fixed(token: re.Match[str]) -> str:
    match token.lastgroup:
        case "basic":
            # In "data\new\test.AT2" no line break or tab is meant.
            escape = _ESCAPE + (r"|\\[nt]" if token["title"] else "")
            if "\\" in re.sub(escape, "", token["basic"]):
                return (token["title"] or "") + _string(token["basic"])
        case "curly" | "single":
            return _string(token[token.lastgroup])
        case "fence":
            return ""
        case "foreign":
            return plain(token[0].replace("【", "[").replace("】", "]")) or " "
        case "commas":
            count = token[0].count(",") + 1
            warn(f"{quoted(token[0])} is read as {count} whole numbers. For decimals, write a point.")
    return token[0]


def _string(content: str) -> str:
    return json.dumps(content, ensure_ascii=False)


def _tidied(value: Any, slashes: bool) -> Any:
    if isinstance(value, dict):
        tidy = {as_typed(key): _tidied(part, slashes) for key, part in value.items()}
        if len(tidy) < len(value):
            raise InputError(f"two of the keys {quoted(', '.join(value))} look the same: keep one")
        return tidy
    if isinstance(value, list):
        return [_tidied(part, slashes) for part in value]
    return as_typed(value.replace("\\", "/") if slashes else value) if isinstance(value, str) else value


def _explained(message: str, lines: list[str]) -> str:
    cause, _, place = message.rpartition(" (at ")
    found = re.match(r"line (\d+)", place)
    number = int(found[1]) if found else max(n for n, line in enumerate(lines, start=1) if line.strip())
    line = lines[number - 1].strip()
    return f"line {number}: cannot read {quoted(line)}; {_fix(cause, line)}"


def _fix(cause: str, line: str) -> str:
    if "overwrite" in cause or "twice" in cause or "Duplicate" in cause:
        return "this key or table is given twice: keep one"
    if line.partition("#")[0].count('"') % 2:
        return "a quote is not closed"
    _, equals, value = (part.strip() for part in line.partition("#")[0].partition("="))
    if not equals and ("'='" in cause or "statement" in cause):
        return "a study file is TOML, with lines like key = value, and # before a comment"
    if equals and "value pair" not in cause:
        for pattern, fix in _VALUE_FIXES:
            if re.fullmatch(pattern, value):
                return fix
        if value[0] not in "[{\"'":
            return f'put quotes round text, and round a number with a unit: "{value[:60]}"'
    if "array" in cause or "inline table" in cause or "Invalid value" in cause:
        return "look for a missing comma or bracket here or just above, or for text or a unit without quotes"
    return cause[:1].lower() + cause[1:]
