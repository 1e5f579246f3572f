"""Rules of the architecture that import-linter cannot see."""

import ast
from collections import defaultdict
from pathlib import Path

import isobase

ROOT = Path(isobase.__file__).parent
TREES = {path.relative_to(ROOT): ast.parse(path.read_text(encoding="utf-8")) for path in ROOT.rglob("*.py")}


def nodes(kind, within=""):
    for path, tree in TREES.items():
        if path.as_posix().startswith(within):
            yield from ((path, node) for node in ast.walk(tree) if isinstance(node, kind))


def test_no_package_uses_a_private_member_of_another():
    owners = defaultdict(set)
    for path, each in nodes(ast.ClassDef):
        for member in each.body:
            name = member.target.id if isinstance(member, ast.AnnAssign) else getattr(member, "name", "")
            owners[name].add(path.parts[0])
    used = [
        (path, each)
        for path, each in nodes(ast.Attribute)
        if each.attr.startswith("_") and not each.attr.startswith("__") and owners[each.attr]
        if ast.unparse(each.value) not in ("self", "cls", "super()")
    ]
    assert len(used) > 10
    assert [
        f"{path}: {ast.unparse(each)}" for path, each in used if path.parts[0] not in owners[each.attr]
    ] == []


def test_no_analysis_asks_for_the_class_of_a_model_or_a_bearing():
    concrete = set(isobase.models.__all__) - {"Model", "Isolator"}
    asked = [
        (path, each) for path, each in nodes(ast.Call, "analyses") if ast.unparse(each.func) == "isinstance"
    ]
    assert asked
    named = {
        (str(path), name.id)
        for path, each in asked
        for name in ast.walk(each.args[1])
        if isinstance(name, ast.Name)
    }
    assert [each for each in named if each[1] in concrete] == []
