"""The API reference: a page for each public package, and one for each class that it exports or returns.

autodoc would read the docstrings as reStructuredText, and list pydantic's members in place of the keys.
"""

import dataclasses
import functools
import importlib
import inspect
import pkgutil
import re
import sys
import textwrap
from types import ModuleType
from typing import Annotated, Any, TypeVar, get_args, get_origin

from markup import meaning_and_unit, page, prose, table, toctree

import isobase
from isobase._core.descriptions import default_as_written, descriptions, in_reading_order, introduction
from isobase._core.ranges import ranges_of
from isobase._core.spec import Spec
from isobase._core.unit_text import si_unit
from isobase.analyses import Analysis, Result

_ARRAY = r"(numpy\.)?ndarray\[tuple\[[^]]*\], (numpy\.)?dtype\[[^]]*\]\]"
_LONGEST_VALUE = 60


def _packages(parent: ModuleType = isobase) -> list[ModuleType]:
    found = []
    for name in parent.__all__:
        if name != "ops" and isinstance(each := getattr(parent, name), ModuleType):  # ops is OpenSeesPy
            found += [each, *_packages(each)]
    return found


@functools.cache
def _classes_by_name() -> dict[str, type]:
    """For the annotations whose names are imported only for type checking."""
    names = (each.name for each in pkgutil.walk_packages(isobase.__path__, "isobase."))
    modules = [importlib.import_module(name) for name in names if not name.endswith("__main__")]
    return {name: each for module in modules for name, each in vars(module).items() if _is_ours(each)}


def _is_ours(value: Any) -> bool:
    return (
        type(value) is not type(list[int])
        and inspect.isclass(value)
        and value.__module__.startswith("isobase.")
    )


def _is_described(kind: type) -> bool:
    """A dataclass with no description at all is a working part, and gets no page."""
    return dataclasses.is_dataclass(kind) and any(descriptions(kind).values())


def _type_text(annotation: Any) -> str:
    text = annotation if isinstance(annotation, str) else inspect.formatannotation(annotation)
    return _short(text)


def _short(text: str) -> str:
    return re.sub(
        r"\b(?:isobase|typing|collections|pathlib|pandas|pd|numpy)\.(?:\w+\.)*",
        "",
        re.sub(_ARRAY, "Array", text),
    )


def _named_in(annotation: Any, module: str) -> list[type]:
    scope = _classes_by_name() | vars(sys.modules[module])
    return [scope[word] for word in re.findall(r"\w+", _type_text(annotation)) if _is_ours(scope.get(word))]


def _owner(kind: type, name: str) -> type:
    return next(each for each in kind.__mro__ if name in vars(each) or name in inspect.get_annotations(each))


def _field_types(kind: type) -> dict[str, Any]:
    if issubclass(kind, Spec):
        return {name: each.annotation for name, each in inspect.signature(kind).parameters.items()}
    if dataclasses.is_dataclass(kind):
        fields = (each for each in dataclasses.fields(kind) if not each.name.startswith("_"))
        return {
            each.name: each.type
            for each in fields
            if kind is Result or each.name not in descriptions(Result) or not issubclass(kind, Result)
        }
    return {}


def _result_of(kind: type) -> type | None:
    if not issubclass(kind, Analysis):
        return None
    given = (
        each
        for base in kind.__mro__
        for each in vars(base).get("__pydantic_generic_metadata__", {}).get("args", ())
    )
    return next(filter(inspect.isclass, given), None)


def _function(member: Any) -> Any:
    """The function behind a method or a property, if it is one."""
    for attribute in ("__func__", "fget", "func"):
        member = getattr(member, attribute, member)
    return member if inspect.isfunction(inspect.unwrap(member)) else None


class _Reference:
    def __init__(self) -> None:
        self.packages = _packages()
        self.exported: dict[type, str] = {}
        functions = []
        for package in self.packages:
            for name in package.__all__:
                if _is_ours(each := getattr(package, name)):
                    self.exported.setdefault(each, f"{package.__name__}.{name}")
                elif inspect.isfunction(each):
                    functions.append(each)
        self.names = dict(self.exported)
        self._add([*self.exported, *(each for function in functions for each in self._returned(function))])

    def _returned(self, function: Any) -> list[type]:
        return _named_in(inspect.signature(function).return_annotation, function.__module__)

    def _add(self, waiting: list[type]) -> None:
        """The classes that a user is handed and never imports: results, and their parts."""
        seen = set()
        while waiting:
            if (kind := waiting.pop()) in seen or kind.__name__.startswith("_"):
                continue
            seen.add(kind)
            self.names.setdefault(kind, f"{kind.__module__}.{kind.__name__}")
            waiting += filter(None, [_result_of(kind)])
            for name, annotation in _field_types(kind).items():
                if issubclass(kind, Spec) or descriptions(kind)[name]:
                    waiting += filter(_is_described, _named_in(annotation, _owner(kind, name).__module__))
            if kind in self.exported:
                for member in self._members(kind).values():
                    waiting += filter(_is_described, self._returned(_function(member)))

    def _members(self, kind: type) -> dict[str, Any]:
        """Its public methods and properties, but for those that the page of an exported base describes."""
        bases = [each for each in kind.__mro__[1:] if each in self.exported]
        members: dict[str, Any] = {}
        for owner in filter(_is_ours, kind.__mro__):
            for name, member in vars(owner).items():
                if not name.startswith(("_", "model_post_init")) and callable(_function(member)):
                    members.setdefault(name, member)
        return {
            name: member
            for name, member in members.items()
            if name not in _field_types(kind)
            and not any(name in vars(each) for base in bases for each in base.__mro__)
        }

    def link(self, kind: type) -> str:
        return f"{{py:class}}`~{self.names[kind]}`"

    def _linked_type(self, annotation: Any, module: str) -> str:
        known = {each.__name__: each for each in _named_in(annotation, module) if each in self.names}
        text = re.sub(
            r"Literal\[([^]]*)\]", r"\1", re.sub(r"^Optional\[(.*)\]$", r"\1 | None", _type_text(annotation))
        )
        text = text.replace("[", r"\[").replace("]", r"\]")
        return re.sub(r"\w+", lambda word: self.link(known[word[0]]) if word[0] in known else word[0], text)

    def _fields(self, kind: type) -> str:
        types, rows = _field_types(kind), []
        for name in in_reading_order(kind, types):
            (meaning, unit), default = meaning_and_unit(descriptions(kind)[name]), ""
            if issubclass(kind, Spec):
                field = kind.model_fields[name]
                written = default_as_written(field)
                default = (
                    "**required**"
                    if field.is_required()
                    else ""
                    if written is None
                    else f"`{_brief(written)}`"
                )
                if usual := ranges_of(kind).get(name):
                    meaning += f" Usual size: {usual.usual.span}."
            elif kind in self.exported and not issubclass(kind, Result):
                given = kind.__dataclass_fields__[name].default
                default = "" if given is dataclasses.MISSING else f"`{_brief(given)}`"
            rows.append(
                (
                    f"`{name}`",
                    self._linked_type(types[name], _owner(kind, name).__module__),
                    default,
                    meaning,
                    unit,
                )
            )
        return table(
            ("key" if issubclass(kind, Spec) else "attribute", "type", "default", "meaning", "SI unit"), rows
        )

    def _class(self, kind: type) -> str:
        module, _, name = self.names[kind].rpartition(".")
        bases = [self.link(each) for each in kind.__mro__[1:] if each in self.exported][:1]
        facts = [f"Its base is {each}, which has its other members." for each in bases]
        if issubclass(kind, Analysis | isobase.models.Model) and "kind" in vars(kind):
            facts.append(f"In a study file: [`{kind.kind}`](#keys-{name.lower()}).")
        takes_arguments = kind in self.exported and not _field_types(kind) and "__init__" in vars(kind)
        heading = name + (
            _signature(kind.__init__, bound=True).rpartition(" ->")[0] if takes_arguments else ""
        )
        members = (_member(name, member) for name, member in self._members(kind).items())
        return page(
            f":::::{{py:class}} {heading}\n:module: {module}\n:no-contents-entry:",
            prose(_about(kind)),
            " ".join(facts),
            ":::::",
            self._fields(kind),
            *(
                each.replace("} ", f"}} {name}.", 1).replace("\n", f"\n:module: {module}\n", 1)
                for each in members
            ),
        )

    def class_page(self, kind: type) -> str:
        result = _result_of(kind)
        return page(
            f"# {kind.__name__}", self._class(kind), *(["## Result", self._class(result)] if result else [])
        )

    def _listing(self, kinds: list[type]) -> list[str]:
        rows = [(self.link(each), prose(_about(each).partition("\n\n")[0])) for each in kinds]
        return (
            [table(("class", "what it is"), rows), toctree(self.names[each] for each in kinds)]
            if kinds
            else []
        )

    def package_page(self, package: ModuleType) -> str:
        values = {name: getattr(package, name) for name in package.__all__}
        classes = [each for each in values.values() if _is_ours(each)]
        functions = {
            name: each
            for name, each in values.items()
            if not _is_ours(each) and name != "ops" and _function(each)
        }
        others = {name: each for name, each in values.items() if name not in functions and not _is_ours(each)}
        return page(
            f"# {package.__name__}\n\n:::{{py:module}} {package.__name__}\n:::",
            prose(inspect.getdoc(package)),
            *self._listing(classes),
            *(_entry("function", name + _signature(each), each) for name, each in functions.items()),
            table(
                ("name", "value"), [(f"`{name}`", self._value(name, each)) for name, each in others.items()]
            ),
        )

    def _value(self, name: str, value: Any) -> str:
        if name == "ops":
            return "`openseespy.opensees`"
        if get_origin(value) is Annotated:
            return _field_type(*get_args(value))
        return f"{{py:mod}}`{value.__name__}`" if isinstance(value, ModuleType) else f"`{_brief(value)}`"

    def pages(self) -> dict[str, str]:
        results = set(map(_result_of, self.exported))
        parts = sorted(self.names.keys() - self.exported.keys() - results, key=self.names.get)
        parts.sort(key=lambda each: each.__name__)
        return {
            **{each.__name__: self.package_page(each) for each in self.packages},
            **{self.names[each]: self.class_page(each) for each in [*self.exported, *parts]},
            "returned": page(
                "# Returned values",
                "Results hold these, or functions return them. They are not for import.",
                *self._listing(parts),
            ),
        }


def _field_type(base: Any, mark: Any, *_: Any) -> str:
    if isinstance(base, TypeVar):
        return "the type in its brackets, " + (
            "above zero" if hasattr(mark.metadata[0], "gt") else "from zero up"
        )
    if base is int:
        return "a whole number"
    return f"a number in {si_unit(mark.unit)}" if mark.unit else "a ratio"


def _about(kind: type) -> str:
    written = introduction(kind)
    return "" if written.startswith(f"{kind.__name__}(") else written  # @dataclass fills in a signature


def _brief(value: Any) -> str:
    return textwrap.shorten(
        f"{value:g}" if isinstance(value, float) else repr(value), _LONGEST_VALUE, placeholder=" ..."
    )


def _signature(function: Any, bound: bool = False) -> str:
    signature = inspect.signature(function)
    parameters = [
        each.replace(annotation=each.empty if each.annotation is each.empty else _Verbatim(each.annotation))
        for each in list(signature.parameters.values())[bound:]
    ]
    returned = signature.return_annotation
    arrow = "" if returned is signature.empty else f" -> {_type_text(returned)}"
    return re.sub(r"<function (\S+) at \w+>", r"\1", str(inspect.Signature(parameters))) + arrow


class _Verbatim:
    """An annotation that prints without quotes or module names."""

    def __init__(self, annotation: Any) -> None:
        self.text = _type_text(annotation)

    def __repr__(self) -> str:
        return self.text


def _entry(sort: str, heading: str, function: Any, option: str = "") -> str:
    return page(f"::::{{py:{sort}}} {heading}\n{option}", prose(inspect.getdoc(function) or ""), "::::")


def _member(name: str, member: Any) -> str:
    function = _function(member)
    if isinstance(member, property | functools.cached_property):
        return _entry(
            "property", name, function, f":type: {_type_text(inspect.signature(function).return_annotation)}"
        )
    heading = name + _signature(function, bound=not isinstance(member, staticmethod))
    return _entry("method", heading, function, ":classmethod:" if isinstance(member, classmethod) else "")


def pages() -> tuple[str, dict[str, str]]:
    """The index, and each page by name."""
    made = _Reference()
    rows = [
        (f"{{py:mod}}`{each.__name__}`", prose(inspect.getdoc(each).partition("\n\n")[0]))
        for each in made.packages
    ]
    listed = [*(f"generated/{each.__name__}" for each in made.packages), "generated/returned"]
    return page(table(("package", "what it holds"), rows), toctree(listed)), made.pages()
