"""The public surface: what is exported, and that it is enough to build any model or analysis."""

import importlib
import pkgutil
import typing

import pytest

import isobase
from isobase._spec import Spec

PUBLIC_MODULES = [
    importlib.import_module(found.name)
    for found in pkgutil.walk_packages(isobase.__path__, "isobase.")
    if "._" not in found.name
]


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
