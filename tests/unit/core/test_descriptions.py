"""Every public field says what it means, and the description reaches `help()` and the signature."""

import dataclasses
import importlib
import inspect
import json
import pkgutil
import re
import subprocess
import sys

import pytest

import isobase
from isobase import analyses, models
from isobase._core.descriptions import default_as_written, describe_attributes, descriptions, own_members
from isobase._core.fields import shown
from isobase._core.quantities import unit_of
from isobase._core.spec import Spec
from isobase._core.unit_text import si_factor, to_si

PACKAGES = [name for name in isobase.__all__ if name != "__version__"]
PACKAGES += [f"reference.{name}" for name in isobase.reference.__all__]


def is_ours(value):
    return inspect.isclass(value) and value.__module__.startswith("isobase.")


def owner_of(kind, name):
    return next(each for each in kind.__mro__ if name in inspect.get_annotations(each))


@pytest.fixture(scope="module")
def public_classes():
    """Every table of keys, every result, the exported dataclasses, and the dataclasses that those list."""
    names = (each.name for each in pkgutil.walk_packages(isobase.__path__, "isobase."))
    modules = [importlib.import_module(name) for name in names if not name.endswith("__main__")]
    ours = {name: each for module in modules for name, each in vars(module).items() if is_ours(each)}
    packages = [importlib.import_module(f"isobase.{name}") for name in PACKAGES]
    exported = (getattr(package, name) for package in packages for name in package.__all__)
    waiting = [each for each in exported if is_ours(each) and dataclasses.is_dataclass(each)]
    waiting += [
        each
        for module in modules
        for each in vars(module).values()
        if is_ours(each) and issubclass(each, Spec | analyses.Result)
    ]
    found = set()
    while waiting:
        if (kind := waiting.pop()) in found:
            continue
        found.add(kind)
        for field in dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ():
            if "unlisted" not in field.metadata and not field.name.startswith("_"):
                scope = ours | vars(sys.modules[owner_of(kind, field.name).__module__])
                named = map(scope.get, re.findall(r"\w+", str(field.type)))
                waiting += [each for each in named if is_ours(each) and dataclasses.is_dataclass(each)]
    return found


def test_every_public_field_has_a_description(public_classes):
    fields = {
        f"{owner_of(kind, name).__name__}.{name}": text
        for kind in public_classes
        for name, text in descriptions(kind).items()
        if not name.startswith("_")
    }
    assert len(fields) > 500
    assert sorted(name for name, text in fields.items() if not text) == []


def test_a_quantity_is_described_with_its_si_unit(public_classes):
    checked = 0
    for kind in public_classes:
        if issubclass(kind, Spec):
            units = {name: unit_of(field.rebuild_annotation()) for name, field in kind.model_fields.items()}
        else:
            units = {field.name: field.metadata.get("unit") for field in dataclasses.fields(kind)}
        for name, text in descriptions(kind).items():
            if text and units[name] and units[name] != "SI":
                written = re.search(r" \[([^]]+)\]$", text)
                assert written, f"{kind.__name__}.{name}"
                assert si_factor(written[1].replace("ratio", "m/m"), like=units[name]) == 1
                checked += 1
    assert checked > 200


def test_a_default_as_written_reads_back_as_the_default(public_classes):
    fields = [
        field for kind in public_classes if issubclass(kind, Spec) for field in kind.model_fields.values()
    ]
    with_units = [
        each
        for each in fields
        if isinstance(each.default, float) and isinstance(default_as_written(each), str)
    ]
    assert len(with_units) > 20
    for field in with_units:
        assert to_si(default_as_written(field)) == pytest.approx(field.default, rel=1e-12)


# Each class is asked as soon as it is imported, and no value has been made.
FIRST_LOOK = """
import inspect, json, pydoc
from isobase import analyses, models

def first_look(kind):
    return [list(inspect.signature(kind).parameters), pydoc.plaintext.document(kind)]

named = ((name, getattr(package, name)) for package in (models, analyses) for name in package.__all__)
print(json.dumps({name: first_look(kind) for name, kind in named if hasattr(kind, "model_fields")}))
"""


def test_the_signature_and_help_show_each_key_straight_after_import():
    done = subprocess.run([sys.executable, "-c", FIRST_LOOK], capture_output=True, text=True, check=True)
    looks = json.loads(done.stdout)
    assert {"IsolatedFrame", "Bearing", "VerticalIDA", "Robustness"} <= looks.keys()
    for name, (parameters, text) in looks.items():
        keys = getattr(models if name in models.__all__ else analyses, name).model_fields
        assert parameters == list(keys)
        words = " ".join(re.sub(r"(?m)^ \|", "", text).split())
        for key, field in keys.items():
            assert re.search(
                rf" {key} : (required|optional|default .*?) {re.escape(field.description)}", words
            )


def test_help_gives_required_keys_first_and_defaults_with_their_units():
    listed = re.findall(r"(?m)^(\w+) : (.*)", models.Section.__doc__)
    assert listed[0] == ("width", "required")
    assert ("cover", "default '40 mm'") in listed
    assert listed[-1] == ("cracked_stiffness", "optional")


def test_a_class_s_own_members_leave_out_those_of_pydantic():
    members = own_members(analyses.VerticalIDA)
    assert {"run", "check", "replace", "kind"} <= set(members)
    assert [name for name in members if name.startswith(("_", "model_", "parse_"))] == []


@dataclasses.dataclass
class Described:
    weight: float = shown("kN")
    """The whole load."""

    def __init_subclass__(cls):
        describe_attributes(cls)


@dataclasses.dataclass
class Settled(Described):
    """How far it sinks."""

    settlement: float = shown("mm")
    """The largest of any bearing."""


def test_a_dataclass_lists_its_own_and_its_inherited_attributes():
    assert Settled.__doc__.splitlines() == [
        "How far it sinks.",
        "",
        "Attributes",
        "----------",
        "settlement",
        "    The largest of any bearing. [m]",
        "weight",
        "    The whole load. [N]",
    ]
