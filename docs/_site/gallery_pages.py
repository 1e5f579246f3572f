"""The gallery: a page for each example, with the output and the figures that run_examples.py kept."""

import ast
import json
import re
import tomllib
from pathlib import Path

from markup import code, page, prose, toctree
from run_examples import EXAMPLES, OUTPUT, SHORTENED


def _summary(path: Path, source: str) -> str:
    if path.suffix == ".toml":
        return tomllib.loads(source)["title"] + "."
    return " ".join(ast.get_docstring(ast.parse(source)).partition("\n\n")[0].split())


def _image(path: Path, figure: dict[str, str]) -> str:
    return f"/_build/examples/{path.stem}/{figure['file']}"


def _example(path: Path, source: str, run: dict) -> str:
    is_script = path.suffix == ".py"
    shortened = SHORTENED.get(path.name, {})
    changes = " and ".join(f"`{key} = {str(value).lower()}`" for key, value in shortened.items())
    data = [path.with_name(name) for name in re.findall(r'"(\w+\.csv)"', source)]
    figures = [
        f":::{{figure}} {_image(path, each)}\n:alt: {each['name']}\n\n"
        f'{prose(each["caption"])} `{each["subject"]}.plot("{each["name"]}")`\n:::'
        for each in run["figures"]
    ]
    return page(
        f"# {path.name}",
        prose(_summary(path, source)),
        code(f"{'python' if is_script else 'isobase run'} examples/{path.name}"),
        code(source, "python" if is_script else "toml"),
        *(f"`{each.name}`:\n\n{code(each.read_text(encoding='utf-8'))}" for each in data),
        "## Output",
        changes and f"To keep the build of this manual short, it was run here with {changes}.",
        code(run["printed"]),
        "## Figures" if figures else "",
        *figures,
    )


def pages() -> tuple[str, dict[str, str]]:
    """The index, and each example's page by name."""
    cards, files = [], {}
    for path in EXAMPLES:
        source, name = path.read_text(encoding="utf-8"), f"example-{path.stem}"
        run = json.loads((OUTPUT / path.stem / "run.json").read_text(encoding="utf-8"))
        files[name] = _example(path, source, run)
        target = f"generated/{name}.md"
        picture = "".join(
            f"[![{each['name']}]({_image(path, each)})]({target})" for each in run["figures"][:1]
        )
        cards.append(
            page(":::{container}", picture, f"[{path.name}]({target})", prose(_summary(path, source)), ":::")
        )
    return page(
        "::::{container} gallery", *cards, "::::", toctree(f"generated/{name}" for name in files)
    ), files
