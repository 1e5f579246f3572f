"""Pieces of Markdown."""

import re
from collections.abc import Iterable, Sequence


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Without the columns that are empty throughout."""
    rows = list(rows)
    if not rows:
        return ""
    kept = [index for index in range(len(header)) if any(row[index] for row in rows)]
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(_cell(line[index]) for index in kept) + " |" for line in lines)


def _cell(text: str) -> str:
    return " ".join(text.split()).replace("|", r"\|")


def prose(docstring: str) -> str:
    """With its doctests as code, and the stars of its formulas as they are."""
    paragraphs = []
    for each in docstring.split("\n\n"):
        if each.lstrip().startswith(">>>"):
            paragraphs.append(code(each, "pycon"))
        elif each.startswith("    "):
            paragraphs.append(each)
        else:
            paragraphs.append(re.sub(r"(`[^`]*`)|([*<])", lambda found: found[1] or f"\\{found[2]}", each))
    return "\n\n".join(paragraphs)


def meaning_and_unit(description: str) -> tuple[str, str]:
    """A field's description, with its SI unit taken out for a column of its own."""
    unit = re.search(r" \[([^]]+)\]$", description, re.MULTILINE)
    if unit is None:
        return prose(description), ""
    return prose(description.replace(unit[0], "")), unit[1].replace("^2", "²").replace("^3", "³").replace(
        "*", "·"
    )


def code(text: str, language: str = "text") -> str:
    return f"```{language}\n{text.rstrip()}\n```"


def toctree(pages: Iterable[str]) -> str:
    return code("\n".join([":hidden:", "", *pages]), "{toctree}")


def page(*blocks: str) -> str:
    return "\n\n".join(filter(None, blocks)) + "\n"
