"""A Sphinx extension that writes the manual's generated parts.

Each goes on the end of a short page, in place of the paragraph that starts with `make docs`.
"""

import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import api_pages
import gallery_pages
import key_pages
from markup import code, page

import isobase.cli

GENERATED = Path(__file__).parents[1] / "generated"
_ONLY_WITHOUT_THE_SITE = re.compile(r"^`make docs` .*?(\n\n|\Z)", re.MULTILINE | re.DOTALL)


def commands() -> str:
    def usage(*command: str) -> str:
        asked = [sys.executable, "-X", "utf8", "-m", "isobase", *command, "--help"]
        return code(subprocess.run(asked, capture_output=True, encoding="utf-8", check=True).stdout)

    names = [found.name for found in pkgutil.iter_modules(isobase.cli.__path__)]
    return page(usage(), *(f"## isobase {name}\n\n{usage(name)}" for name in names))


def write_pages(app) -> None:
    api, api_files = api_pages.pages()
    gallery, gallery_files = gallery_pages.pages()
    endings = {"keys": key_pages.reference(), "api": api, "examples": gallery, "commands": commands()}
    files = {GENERATED / f"{name}.md": text for name, text in (api_files | gallery_files).items()}
    GENERATED.mkdir(exist_ok=True)
    for path in set(GENERATED.iterdir()) - files.keys():
        path.unlink()
    for path, text in files.items():
        if not path.exists() or path.read_text(encoding="utf-8") != text:  # so that a second build is quick
            path.write_text(text, encoding="utf-8")

    def complete(app, name: str, source: list[str]) -> None:
        if name in endings:
            source[0] = _ONLY_WITHOUT_THE_SITE.sub("", source[0]) + "\n" + endings[name]

    app.connect("source-read", complete)
    app.connect("env-get-outdated", lambda *_: list(endings))


def setup(app) -> dict[str, bool]:
    app.connect("builder-inited", write_pages)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
