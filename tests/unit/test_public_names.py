"""The public surface: what is exported, and that it is enough to build any model or analysis."""

import importlib
import pkgutil
import typing
from pathlib import Path

import pytest

import isobase
from isobase._core.spec import Spec

PACKAGES = [name for name in isobase.__all__ if name != "__version__"]
PACKAGES += ["cli", *(f"reference.{name}" for name in isobase.reference.__all__)]
PUBLIC_MODULES = [importlib.import_module(f"isobase.{name}") for name in PACKAGES]
MAX_MODULES = 24


def specs_in(annotation):
    if (
        typing.get_origin(annotation) is None
        and isinstance(annotation, type)
        and issubclass(annotation, Spec)
    ):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from specs_in(argument)


@pytest.mark.parametrize("module", PUBLIC_MODULES, ids=lambda module: module.__name__)
def test_a_public_module_lists_names_that_exist(module):
    assert module.__all__
    assert [name for name in module.__all__ if not hasattr(module, name)] == []


def test_every_part_of_an_exported_class_is_exported():
    values = (getattr(module, name) for module in PUBLIC_MODULES for name in module.__all__)
    exported = {spec for value in values for spec in specs_in(value)}
    fields = (field for spec in exported for field in spec.model_fields.values())
    assert {part for field in fields for part in specs_in(field.annotation)} - exported == set()


@pytest.mark.parametrize("package", PUBLIC_MODULES, ids=lambda module: module.__name__)
def test_no_module_can_shadow_an_exported_function(package):
    modules = {found.name for found in pkgutil.iter_modules(getattr(package, "__path__", []))}
    assert [name for name in modules & set(package.__all__) if callable(getattr(package, name))] == []


def test_a_folder_holds_few_enough_modules_to_take_in():
    folders = [path.parent for path in Path(isobase.__file__).parent.rglob("__init__.py")]
    assert len(folders) > 20
    assert [folder.name for folder in folders if len(list(folder.glob("*.py"))) > MAX_MODULES] == []
