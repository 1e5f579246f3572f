"""Summaries for a terminal."""

import re
import textwrap

from isobase.report.digest import digest

_WIDTH = 100


def as_text(subject: object) -> str:
    """A short summary of a result, a model or a record, in engineers' units."""
    said = digest(subject)
    width = max((len(name) for name, _ in said.values), default=0)
    values = [f"  {name:<{width}}  {value}" for name, value in said.values]
    blocks = [
        [said.heading],
        [_paragraph(f"INCOMPLETE: {said.failure}")] if said.failure else [],
        [_paragraph(sentence) for sentence in said.answer],
        [*values, textwrap.indent(_paragraph(said.more), "  ")] if said.more else values,
        [_paragraph(f"warning: {text}") for text in said.warnings],
    ]
    return printable("\n\n".join("\n".join(block) for block in blocks if block))


def printable(text: str) -> str:
    """Control characters, and the stray bytes of an undecodable file name, spelt out."""
    return re.sub("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]", lambda found: ascii(found[0])[1:-1], text)


def _paragraph(text: str) -> str:
    return textwrap.fill(text, _WIDTH, break_long_words=False, break_on_hyphens=False)
