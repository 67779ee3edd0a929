"""The fields of a ledger entry. What each one offers follows the entry's activity."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

from msgspec.structs import replace

from santei.engine.leak_register import Register
from santei.i18n import _, pgettext
from santei.model.entry import FISCAL_MONTHS, Entry
from santei.model.parse import ParseError, Period, bare_year, parse_month, parse_quantity
from santei.model.text import fold
from santei.rules import suppliers, terms
from santei.rules.catalogue import Activity, catalogue
from santei.rules.names import Index
from santei.rules.units import convert, find_unit, units
from santei.ui.kit.fields import CheckField, ChoiceField, Field, NumberField, Option, TextField, YesNoField
from santei.ui.session import Session

QUALIFIERS = ("kind", "supplier", "menu", "equipment", "substance", "recovered", "heat_recovery", "days", "months")
OWN_FACTORS = ("factor", "adjusted_factor", "heat_value", "factor_basis")

_BLANK = Entry()
_KINDS_OFFERED = 6  # for each activity that a search finds


def activity_of(entry: Entry) -> Activity | None:
    return catalogue().activities.get(entry.activity)


def needs(entry: Entry) -> frozenset[str]:
    activity = activity_of(entry)
    return terms.fields_of(activity.name, entry.year) if activity else frozenset()


def holds(entry: Entry, name: str) -> bool:
    return bool(getattr(entry, name) != getattr(_BLANK, name))


def with_activity(entry: Entry, name: str, kind: str = "") -> Entry:
    """What described the old activity is dropped. An entered quantity keeps its unit, which may then be an error."""
    activity = catalogue().activities.get(name)
    if activity is None:
        return replace(entry, activity=name)
    if activity is not (old := activity_of(entry)):
        kept = terms.fields_of(activity.name, entry.year) - {"kind", "supplier", "menu", *OWN_FACTORS}
        dropped = [field for field in (*QUALIFIERS, *OWN_FACTORS) if field not in kept] if old else []
        entry = replace(entry, **{field: getattr(_BLANK, field) for field in dropped})
        if entry.quantity is None or not entry.unit:
            entry = replace(entry, unit=activity.units[0])
    entry = replace(entry, activity=activity.name)
    return _with_kind(entry, kind) if kind else entry


def _with_kind(entry: Entry, kind: str) -> Entry:
    entry = replace(entry, kind=kind)
    offered = _units_of(entry)
    return (
        replace(entry, unit=offered[0]) if offered and entry.quantity is None and entry.unit not in offered else entry
    )


def _units_of(entry: Entry) -> list[str]:
    activity = activity_of(entry)
    kind = catalogue().kinds(activity.name).get(entry.kind) if activity else None
    if activity is None or kind is None or not kind.unit:
        return list(activity.units) if activity else []
    fitting = [unit for unit in activity.units if convert(unit, kind.unit, entry.year, activity.name, kind.name)]
    return fitting or [kind.unit]


def month_label(year: int, month: int) -> str:
    if not month:
        return _("Whole year")
    return _("{year}/{month}").format(year=Entry(year=year, month=month).calendar_year, month=month)


@dataclass(frozen=True, eq=False, kw_only=True)
class _NameField(ChoiceField):
    """A name of the catalogue, which also knows the other spellings."""

    index: Callable[[Entry], Index[Any]]

    def format(self, value: Any, record: Any) -> str:
        row = self.index(record).get(value)
        return str(getattr(row, "label", value))

    def named(self, text: str, record: Any) -> Option | None:
        row = self.index(record).get(text)
        return Option(row.name, getattr(row, "label", "")) if row else None

    def parse(self, text: str, record: Any) -> Any:
        option = self.named(text, record)
        return option.value if option else self.index(record).find(text, self.label).name


@dataclass(frozen=True, eq=False, kw_only=True)
class _WordField(ChoiceField):
    """Its options are plain words, so showing a cell need not list them."""

    def format(self, value: Any, record: Any) -> str:
        return str(value)


@dataclass(frozen=True, eq=False, kw_only=True)
class _UnitField(_WordField):
    def named(self, text: str, record: Any) -> Option | None:
        return Option(text) if text in units().rows else None

    def parse(self, text: str, record: Any) -> str:
        return find_unit(text).name


@dataclass(frozen=True, eq=False, kw_only=True)
class _MonthField(ChoiceField):
    session: Session

    def format(self, value: Period, record: Any) -> str:
        whole_other_year = not value.month and value.year != self.session.year
        return _("FY{year}").format(year=value.year) if whole_other_year else month_label(*value)

    def named(self, text: str, record: Any) -> Option | None:
        try:
            period = self.parse(text, record)
        except ParseError:
            return None
        return period and Option(period, self.format(period, record))

    def parse(self, text: str, record: Any) -> Period | None:
        whole = self.session.year if fold(text) == fold(_("Whole year")) else bare_year(text)
        return Period(whole, 0) if whole else parse_month(text, self.session.year)

    def store(self, record: Any, value: Any) -> Any:
        year, month = value or (record.year, 0)
        return replace(record, year=year, month=month)

    def sort_key(self, record: Any) -> tuple[bool, Any]:
        return (False, (record.calendar_year, record.month))


@dataclass(frozen=True, eq=False, kw_only=True)
class _QuantityField(NumberField):
    """A unit typed after the number goes to the unit's column."""

    def enter(self, record: Any, text: str) -> Any:
        quantity, unit = parse_quantity(text)
        if quantity is not None and quantity < 0 and not record.correction:
            message = _("An amount cannot be negative. To correct another row, show all columns and tick Correction.")
            raise ParseError(message)
        return replace(record, quantity=quantity, unit=find_unit(unit).name if unit else record.unit)


class EntryFields:
    def __init__(
        self, session: Session, offered: Callable[[], Collection[str] | None], all_bodies: bool = False
    ) -> None:
        self._session, self._offered, self.all_bodies = session, offered, all_bodies
        self.early_months = False  # also offer January to March of the fiscal year before
        fields = (*self._facts(), *self._qualifiers(), *self._extras())
        self.by_path = {field.path: field for field in fields}

    def site_names(self) -> list[str]:
        session = self._session
        return [site.name for site in session.project.sites if self.all_bodies or site.body == session.body]

    def _facts(self) -> list[Field]:
        return [
            _WordField("site", pgettext("entry", "Site"), choices=lambda entry: self.site_names(), free=True, width=16),
            _NameField(
                "activity",
                pgettext("entry", "Activity"),
                hint=_("Type an everyday word, such as “kerosene” or “cows”, and choose from the list."),
                index=lambda entry: catalogue().activities,
                choices=lambda entry: self._activities(""),
                search=lambda text, entry: self._activities(text),
                put=lambda entry, value: with_activity(entry, *value if isinstance(value, tuple) else (value,)),
                width=16,
            ),
            _NameField(
                "kind",
                pgettext("entry", "Kind"),
                index=lambda entry: catalogue().kinds(self._name(entry)),
                choices=lambda entry: [
                    Option(kind.name, kind.label, aliases=(kind.name, *kind.aliases))
                    for kind in terms.kinds_of(self._name(entry), entry.year)
                ],
                put=_with_kind,
                applies=_where_needed("kind"),
                width=18,
            ),
            _MonthField(
                "month",
                pgettext("entry", "Month"),
                hint=_("Choose a month, or the whole year for a yearly total."),
                session=self._session,
                choices=lambda entry: self._months(),
                get=lambda entry: Period(entry.year, entry.month),
                width=11,
            ),
            _QuantityField(
                "quantity",
                pgettext("entry", "Quantity"),
                hint=_("Enter 0 if there was none. An empty cell means not entered."),
                width=12,
            ),
            _UnitField("unit", pgettext("entry", "Unit"), choices=_units_of, width=8),
        ]

    def _qualifiers(self) -> list[Field]:
        book = catalogue()
        return [
            _WordField(
                "supplier",
                pgettext("entry", "Supplier"),
                hint=_("Type part of the name on the bill."),
                choices=lambda entry: self._suppliers("", entry),
                search=self._suppliers,
                put=lambda entry, name: replace(entry, supplier=name, menu="" if entry.supplier else entry.menu),
                free=True,
                applies=_where_needed("supplier"),
                width=22,
            ),
            _WordField(
                "menu",
                pgettext("entry", "Menu"),
                choices=self._menus,
                free=True,
                applies=_where_needed("menu"),
                width=12,
            ),
            _NameField(
                "equipment",
                pgettext("entry", "Equipment"),
                hint=_("What burns the fuel. Without it only CO2 is calculated."),
                index=lambda entry: book.equipment,
                choices=lambda entry: [
                    Option(name, book.equipment.rows[name].label)
                    for name in terms.equipment_of(self._name(entry), entry.year)
                ],
                applies=_where_needed("equipment"),
                width=12,
            ),
            _NameField(
                "substance",
                pgettext("entry", "Substance"),
                index=lambda entry: book.substances,
                choices=lambda entry: terms.substances_of(self._name(entry), entry.year) or book.substances.rows,
                applies=lambda entry: entry.factor is not None or _where_needed("substance")(entry),
                width=12,
            ),
            NumberField(
                "recovered",
                pgettext("entry", "Recovered"),
                hint=_("In the same unit as the quantity. Enter 0 if there was none."),
                applies=_where_needed("recovered"),
                width=10,
            ),
            YesNoField("heat_recovery", pgettext("entry", "Heat recovery"), applies=_where_needed("heat_recovery")),
            *(
                NumberField(
                    name,
                    label,
                    hint=_("Only for part of a year. Give either days or months."),
                    maximum=most,
                    applies=_where_needed(name),
                    width=8,
                )
                for name, label, most in (("days", _("Days in use"), 366), ("months", _("Months in use"), 12))
            ),
        ]

    def _extras(self) -> list[Field]:
        return [
            NumberField("factor", pgettext("entry", "Own factor"), width=12),
            NumberField(
                "adjusted_factor",
                pgettext("entry", "Own adjusted factor"),
                applies=lambda entry: holds(entry, "adjusted_factor") or "supplier" in needs(entry),
            ),
            NumberField("heat_value", pgettext("entry", "Own heat value"), width=12),
            TextField("factor_basis", pgettext("entry", "Basis of the factor"), width=18),
            CheckField("correction", pgettext("entry", "Correction"), hint=_("Allows a negative quantity."), width=6),
            _WordField(
                "asset",
                pgettext("entry", "Equipment number"),
                choices=self._assets,
                put=self._with_asset,
                free=True,
                width=12,
            ),
            TextField(
                "link",
                pgettext("entry", "Job number"),
                hint=_("Give a recovery and its fill the same number, so that they count in one year."),
                width=10,
            ),
            TextField("note", pgettext("entry", "Note"), width=12),
        ]

    @staticmethod
    def _name(entry: Entry) -> str:
        activity = activity_of(entry)
        return activity.name if activity else ""

    def _activities(self, text: str) -> list[Option]:
        book, offered, options = catalogue(), self._offered(), []
        for activity in book.search(text):
            if offered is not None and activity.name not in offered:
                continue
            kinds = terms.kinds_of(activity.name, self._session.year) if text else []
            kinds = [kind for kind in kinds if fold(text) in fold("\0".join((kind.name, kind.name_en, *kind.aliases)))]
            options.append(Option(activity.name, activity.label, book.topics[activity.topic].label))
            options += [
                Option((activity.name, kind.name), f"{activity.label} / {kind.label}")
                for kind in kinds[:_KINDS_OFFERED]
            ]
        return options

    def _months(self) -> list[Option]:
        year = self._session.year
        early = [Period(year - 1, month) for month in FISCAL_MONTHS[-3:] if self.early_months]
        periods = [Period(year, 0), *early, *(Period(year, month) for month in FISCAL_MONTHS)]
        return [Option(period, month_label(*period)) for period in periods]

    def _suppliers(self, text: str, entry: Entry) -> list[str]:
        energy, tables = terms.energy_of(self._name(entry), entry.year), self._session.project.supplier_tables
        names = suppliers.search_suppliers(energy, text, entry.year, tables) if energy else []
        used = self._session.memo("suppliers in use", lambda: {one.supplier for one in self._session.project.entries})
        return sorted(names, key=lambda name: name not in used)

    def _menus(self, entry: Entry) -> list[str]:
        energy, tables = terms.energy_of(self._name(entry), entry.year), self._session.project.supplier_tables
        return suppliers.menu_names(energy, entry.supplier, entry.year, tables) if energy else []

    def _with_asset(self, entry: Entry, number: str) -> Entry:
        return Register(self._session.project.assets).with_refrigerant(replace(entry, asset=number))

    def _assets(self, entry: Entry) -> list[Option]:
        assets = self._session.project.assets
        return [Option(asset.number, detail=asset.name) for asset in assets if entry.site in ("", asset.site)]


def _where_needed(name: str) -> Callable[[Entry], bool]:
    """A value that is there can always be edited, even if the activity has no use for it."""
    return lambda entry: name in needs(entry) or holds(entry, name)
