"""Text files as people have them: any usual encoding and line end."""

import codecs
import re
import stat
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from isobase._core import passing_on, warn
from isobase.errors import InputError

MAX_FILE_BYTES = 200_000_000

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PADDING = "\x1a\x00"  # Ctrl-Z and NUL fill the last block of files from old systems
# NUL also fills a field of fixed width. A long run of it is data that was lost.
_FIELD_PADDING = re.compile(r'(?<=[^\x00-\x1f])\x00{1,64}(?=[,;|"\t]|\r?\n)')
_PATH = re.compile(r"[/\\]|\.[A-Za-z]\w{0,5}$")
_FOREIGN = re.compile(r"[^\x00-\x7f]")
# Another alphabet comes out as a run of accents, longer than even Turkish has, or as signs within a word.
_NOT_LATIN = re.compile(
    r"(?![çğıöşüÇĞİÖŞÜ]{3})[^\x00-\x7f\xa0°²³·–—“”]{3,}|(?:[£¥¹³¾¼Ÿ\x80-\x9f]|(?<=\w)¿)[^\W\d]{2,}"
)


def read_bytes(path: str | Path, limit: int = MAX_FILE_BYTES) -> bytes:
    """A file's content. A missing, unreadable or oversized file is an `InputError` that names it."""
    try:
        status = Path(path).stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError("is a folder; name a file in it")
        if status.st_size <= limit:
            with Path(path).open("rb") as file:
                data = file.read(status.st_size + 1 if stat.S_ISREG(status.st_mode) else limit + 1)
            if len(data) <= limit:
                return data
        raise InputError(f"is larger than the limit of {limit / 1e6:g} MB")
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from None
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def read_text(path: str | Path, limit: int = MAX_FILE_BYTES) -> str:
    """A file's text, as `decode` gives it. Errors name the file."""
    data = read_bytes(path, limit)
    with naming(path):
        return decode(data)


@contextmanager
def naming(source: str | Path) -> Iterator[None]:
    """Start the block's warnings and input errors with the name of their source."""
    try:
        with passing_on(f"{source}: "):
            yield
    except InputError as error:
        raise type(error)(f"{source}: {error}") from None


def decode(data: bytes) -> str:
    r"""Text with "\n" line ends, and without byte-order mark or Ctrl-Z padding.

    Reads UTF-8 and UTF-16 (each with or without a mark), GBK, and the Western and Turkish code pages.
    Text that looks garbled gets a warning, which like an error does not name a file.
    Split the result with `.split("\n")`. Binary data is an `InputError`.

    >>> decode("加速度\r\n0.1\r\x1a".encode("gbk"))
    '加速度\n0.1\n'
    """
    text = _characters(data).lstrip("\ufeff")
    content = text.rstrip(_PADDING + " \r\n")
    text = content + text[len(content) :].translate(dict.fromkeys(map(ord, _PADDING)))
    if "\x00" in text and "\x00" in (text := _FIELD_PADDING.sub("", text)):
        raise InputError("is not a text file; save it as plain text (UTF-8)")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def as_typed(text: str) -> str:
    """A name or a title as a keyboard gives it: with whole accented letters and ordinary spaces.

    Names that look alike are then equal. A path must match its file exactly, and stays as it is.
    """
    if text.isascii() or _PATH.search(text):
        return text
    return re.sub("[\xa0\u2007\u202f]", " ", unicodedata.normalize("NFC", text))


def _characters(data: bytes) -> str:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding := marked or _unmarked_utf16(data):
        text = _decoded(data, encoding) or _decoded(data.removesuffix(b"\x1a"), encoding)
        if text is None:
            raise InputError("is cut short or mixes encodings; save it again as UTF-8")
        return text
    text = data.decode("utf-8", errors="replace")
    if 4 * text.count("\ufffd") <= len(text) - len(text.encode("ascii", errors="ignore")):
        return text  # all UTF-8, or but for a stray byte
    return _in_code_page(data)


def _in_code_page(data: bytes) -> str:
    if (text := _decoded(data, "gb18030")) is not None and _is_chinese(text):
        odd = _rare_chinese(text)
    else:
        # The Turkish page is the Western one but for six Icelandic letters.
        text = _decoded(data, "cp1254") or _decoded(data, "cp1252") or data.decode("latin-1")
        odd = found[0] if (found := _NOT_LATIN.search(text)) else ""
    if odd:
        warn(f"text such as {odd[:20]!r} may be garbled, as its encoding is unknown; save the file as UTF-8")
    return text


def _rare_chinese(text: str) -> str:
    """Cyrillic and Greek letters pair up into the rarer half of GB 2312. Those, if most are so."""
    foreign = dict.fromkeys(_FOREIGN.findall(text))
    rare = [character for character in foreign if character.encode("gb2312", errors="ignore") >= b"\xd8"]
    return "".join(rare) if len(rare) > max(1, len(foreign) / 2) else ""


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and Latin letters in UTF-16 put a zero in every other byte."""
    start = data[:4096].rstrip(b"\x00")
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) <= len(start) / 8 or min(even, odd) > max(even, odd) / 4:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _is_chinese(text: str) -> bool:
    """An accented letter and its neighbour often decode as GBK too, but as a rare character."""
    foreign = "".join(character for character in set(text) if not character.isascii())
    common = len(foreign.encode("gb2312", errors="ignore")) // 2
    return common > len(foreign) / 2
