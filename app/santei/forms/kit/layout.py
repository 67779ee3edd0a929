"""Form layouts are TOML files in resources/forms, filled by field name. docs/forms.md describes the format."""

import datetime
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, NamedTuple

import msgspec

from santei.forms.kit.blocks import Block, Paragraph, Section, Space
from santei.forms.kit.cells import Cell
from santei.forms.kit.dates import era_date
from santei.forms.kit.pen import Align
from santei.forms.kit.table import Row, Style, Table
from santei.paths import RESOURCES

Value = str | int | bool | datetime.date | None | Sequence["Fields"]
Fields = Mapping[str, Value]

YES_NO = ("１．有", "２．無")

_FIELD = re.compile(r"\{([a-z][a-z0-9_]*)\}")
_VALUE_SIZE = 9.5

_Rows = list[list[str | dict[str, Any]]]
_Place = tuple[tuple[str, int], ...]


class _Spec(msgspec.Struct, tag_field="kind", forbid_unknown_fields=True, kw_only=True):
    when: str = ""  # a field that must not be empty
    before: float = 0


class _Text(_Spec, tag="text"):
    text: str
    size: float = 10
    align: Align = "left"
    bold: bool = False
    indent: float = 0
    after: float = 2
    keep: bool = False


class _Page(_Spec, tag="page"):
    header: str = ""
    bookmark: str = ""


class _Include(_Spec, tag="include"):
    layout: str
    each: str = ""


class _Table(_Spec, tag="table"):
    widths: list[float]
    repeat: str = ""  # the whole table, once for each item
    caption: str = ""
    head: _Rows = []
    rows: _Rows = []
    each: str = ""
    item: _Rows = []
    at_least: int = 0
    foot: _Rows = []
    labels: Align = "center"
    style: Style = "form"
    row_height: float = 7
    indent: float = 0
    after: float = 6


class _Layout(msgspec.Struct, forbid_unknown_fields=True):
    block: list[_Text | _Page | _Include | _Table]


@cache
def _load(name: str) -> _Layout:
    return msgspec.toml.decode((RESOURCES / "forms" / f"{name}.toml").read_bytes(), type=_Layout)


@dataclass
class _Audit:
    used: set[str] = field(default_factory=set)
    problems: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class _Scope:
    """The fields in sight: those of the item being repeated, then those around it."""

    fields: Fields | None  # None: a blank row
    path: str = ""
    outer: "_Scope | None" = None
    audit: _Audit | None = None

    def value(self, name: str) -> Value:
        if self.fields is None:
            return None
        if name in self.fields:
            if self.audit:
                self.audit.used.add(self.path + name)
            return self.fields[name]
        if self.outer:
            return self.outer.value(name)
        if not self.audit:
            raise KeyError(f"the layout names the field {name!r}, which is not supplied")
        self.audit.problems.add(f"not supplied: {name}")
        return None

    def text(self, template: str) -> str:
        return _FIELD.sub(lambda match: _written(self.value(match[1])), template)

    def items(self, name: str, at_least: int = 0) -> list["_Scope"]:
        items = self.value(name)
        found = list(items) if isinstance(items, list | tuple) else []
        if self.audit and not found:
            self.audit.problems.add(f"no item to check: {name}")
        owner = self
        while owner.outer and name not in (owner.fields or ()):
            owner = owner.outer
        return [
            _Scope(item, f"{owner.path}{name}.", self, self.audit) for item in found + [None] * (at_least - len(found))
        ]


def _written(value: Value) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "有" if value else "無"
        case int():
            return f"{value:,}"
        case datetime.date():
            return era_date(value)
        case str():
            return value
    raise TypeError(f"a field cannot be printed: {value!r}")


def fill(name: str, fields: Fields) -> list[Block]:
    """The blocks of resources/forms/<name>.toml. Whole numbers get separators, dates their era, and None is blank."""
    return list(_blocks(name, _Scope(fields)))


def mismatches(fields: Fields, *names: str) -> list[str]:
    """Fields that the layouts name and `fields` lacks, and the reverse. Every list in `fields` needs an item."""
    audit = _Audit()
    for name in names:
        list(_blocks(name, _Scope(fields, audit=audit)))
    return sorted(audit.problems | {f"not used: {path}" for path in set(_paths(fields)) - audit.used})


class Slot(NamedTuple):
    """One place where a layout prints a field."""

    section: str  # the caption of its table, or the bookmark of its page
    rows: _Place  # the lists that it is in, each with its item's number from one
    name: str
    value: Value
    unit: str
    used: bool  # False in the one blank item that stands for an empty list, or in a block that is left out


def slots(name: str, fields: Fields) -> list[Slot]:
    """The fields in the order in which they are printed."""
    found: list[Slot] = []
    section = ""

    def take(text: str, unit: str, scope: _Scope, rows: _Place, used: bool) -> None:
        for key in _FIELD.findall(text):
            found.append(
                Slot(section, rows, key, scope.value(key), scope.text(unit), used and scope.fields is not None)
            )

    def take_rows(templates: _Rows, scope: _Scope, rows: _Place, used: bool) -> None:
        for item in (item for row in templates for item in row):
            cell = {"text": item} if isinstance(item, str) else item
            yes_no = f"{{{cell['yes_no']}}}" if "yes_no" in cell else ""
            take(
                "".join(cell.get(part, "") for part in ("text", "above", "below")) + yes_no,
                cell.get("unit", ""),
                scope,
                rows,
                used,
            )

    def walk(name: str, scope: _Scope, rows: _Place) -> None:
        nonlocal section
        for spec in _load(name).block:
            used = not spec.when or bool(scope.value(spec.when))
            match spec:
                case _Text():
                    take(spec.text, "", scope, rows, used)
                case _Page():
                    section = scope.text(spec.bookmark)
                case _Include():
                    for inner, place in _numbered(scope, spec.each, rows):
                        walk(spec.layout, inner, place)
                case _Table():
                    section = scope.text(spec.caption) or section
                    for inner, place in _numbered(scope, spec.repeat, rows):
                        take_rows([*spec.head, *spec.rows], inner, place, used)
                        for item, within in _numbered(inner, spec.each, place):
                            take_rows(spec.item, item, within, used)
                        take_rows(spec.foot, inner, place, used)

    walk(name, _Scope(fields), ())
    return found


def _numbered(scope: _Scope, name: str, rows: _Place) -> list[tuple[_Scope, _Place]]:
    if not name:
        return [(scope, rows)]
    return [(item, (*rows, (name, number))) for number, item in enumerate(scope.items(name, 1), 1)]


def _paths(fields: Fields, prefix: str = "") -> Iterator[str]:
    for name, value in fields.items():
        yield prefix + name
        for item in value if isinstance(value, list | tuple) else ():
            yield from _paths(item, f"{prefix}{name}.")


def _blocks(name: str, scope: _Scope) -> Iterator[Block]:
    for spec in _load(name).block:
        if spec.when and not scope.value(spec.when) and not scope.audit:
            continue
        if spec.before:
            yield Space(spec.before)
        match spec:
            case _Text():
                text = scope.text(spec.text)
                yield Paragraph(
                    text, spec.size, spec.align, spec.bold, indent=spec.indent, after=spec.after, keep=spec.keep
                )
            case _Page():
                yield Section(scope.text(spec.header), scope.text(spec.bookmark))
            case _Include():
                for inner in scope.items(spec.each) if spec.each else [scope]:
                    yield from _blocks(spec.layout, inner)
            case _Table():
                yield from (_table(spec, inner) for inner in (scope.items(spec.repeat) if spec.repeat else [scope]))


def _table(spec: _Table, scope: _Scope) -> Table:
    def rows(templates: _Rows, scope: _Scope) -> list[Row]:
        return [[_cell(item, scope, spec.labels) for item in row] for row in templates]

    body = rows(spec.rows, scope)
    items = scope.items(spec.each, spec.at_least) if spec.each else []
    for item in items:
        body += rows(spec.item, item)
    body += rows(spec.foot, scope)
    head, caption = rows(spec.head, scope), scope.text(spec.caption)
    spare = 0 if spec.foot else sum(item.fields is None for item in items) * len(spec.item)
    return Table(
        spec.widths, body, head, caption, spec.style, 8.5, spec.row_height, spec.indent, spec.after, spare_rows=spare
    )


def _cell(item: str | dict[str, Any], scope: _Scope, labels: Align) -> Cell:
    options: dict[str, Any] = {"text": item} if isinstance(item, str) else dict(item)
    if name := options.pop("yes_no", ""):
        return Cell(YES_NO[0 if scope.value(name) else 1], size=_VALUE_SIZE, choices=YES_NO, **options)
    is_value = _FIELD.search(options.get("text", ""))
    defaults: dict[str, Any] = {"size": _VALUE_SIZE} if is_value else {"align": labels}
    cell = Cell(**defaults | options)
    filled: dict[str, Any] = {part: scope.text(getattr(cell, part)) for part in ("text", "above", "below", "unit")}
    return replace(cell, **filled)
