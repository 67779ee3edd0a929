"""Saying what a column, or a whole table, is about."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox, QWidget

from santei.exchange.columns import ENTRY_COLUMNS, SITE_COLUMNS
from santei.exchange.importing.proposal import facts_of
from santei.exchange.importing.table import Table
from santei.exchange.reading.sheet import column_name
from santei.i18n import _, pgettext
from santei.model.entry import FISCAL_MONTHS
from santei.model.imports import IGNORE, TOTAL, Given, Mapping, Role, Target
from santei.rules.catalogue import catalogue
from santei.rules.editions import known_years
from santei.rules.units import units
from santei.ui.kit.binding import local
from santei.ui.kit.dialogs import Dialog
from santei.ui.kit.fields import ChoiceField, Field, Option, TextField
from santei.ui.kit.form import Form


def role_options(target: Target) -> list[Option]:
    columns = SITE_COLUMNS if target is Target.SITES else ENTRY_COLUMNS
    options = [Option(key, column.label) for key, column in columns.items()]
    totals = [] if target is Target.SITES else [Option(TOTAL, _("Total (compared only)"))]
    return [Option(IGNORE, pgettext("import", "Not read")), *options[:3], *totals, *options[3:]]


def _month_name(month: int) -> str:
    return pgettext("import", "Month {month}").format(month=month)


def _year_name(year: int) -> str:
    return pgettext("import", "Fiscal {year}").format(year=year)


def describe(given: Given) -> list[str]:
    spelled = {"month": _month_name(given.month), "year": _year_name(given.year)}
    return [spelled.get(key, value) for key, value in facts_of(given).items()]


def role_name(mapping: Mapping, column: int) -> str:
    role = mapping.roles[column]
    if mapping.target is Target.SKIP or not role.field:
        return "—"
    name = next((str(option) for option in role_options(mapping.target) if option.value == role.field), "")
    facts = describe(role.about)
    return " ".join(
        facts if role.field == "quantity" and facts and role.about != Given(unit=role.about.unit) else [name, *facts]
    )


class _NumberChoice(ChoiceField):
    blank = 0


def given_fields(sites: list[str], prefix: str = "", applies: Callable[[Role], bool] | None = None) -> list[Field]:
    def search(text: str, record: object) -> list[Option]:
        return [Option(activity.name, activity.label) for activity in catalogue().search(text)]

    def kinds(record: Role | Given) -> list[str]:
        activity = catalogue().activities.get((record.about if isinstance(record, Role) else record).activity)
        return list(catalogue().kinds(activity.name).rows) if activity else []

    label = {key: column.label for key, column in ENTRY_COLUMNS.items()}
    activities = [Option(name, activity.label) for name, activity in catalogue().activities.rows.items()]
    months = [Option(month, _month_name(month), aliases=[str(month)]) for month in FISCAL_MONTHS]
    span = range(known_years()[-1] + 1, known_years()[0] - 1, -1)
    years = [Option(year, _year_name(year), aliases=[str(year)]) for year in span]
    return [
        ChoiceField(prefix + "site", label["site"], choices=sites, free=True, applies=applies),
        ChoiceField(
            prefix + "activity", label["activity"], choices=activities, search=search, free=True, applies=applies
        ),
        ChoiceField(prefix + "kind", label["kind"], choices=kinds, free=True, applies=applies),
        ChoiceField(
            prefix + "equipment", label["equipment"], choices=list(catalogue().equipment.rows), applies=applies
        ),
        ChoiceField(prefix + "unit", label["unit"], choices=list(units().rows), free=True, applies=applies),
        _NumberChoice(prefix + "year", label["year"], choices=years, applies=applies),
        _NumberChoice(prefix + "month", pgettext("import", "Month"), choices=months, applies=applies),
        TextField(prefix + "supplier", label["supplier"], applies=applies),
    ]


class ColumnDialog(Dialog):
    def __init__(self, parent: QWidget, table: Table, column: int, sites: list[str], alike: int) -> None:
        title = _("What column {letter} holds").format(letter=column_name(column))
        heading = table.layout.heading(column)
        super().__init__(parent, title, heading and _("Its header: {header}").format(header=heading), "OK")
        self.role = local(table.mapping.roles[column])
        holds = ChoiceField(
            "field",
            pgettext("import", "Holds"),
            choices=role_options(table.mapping.target),
            hint=_("For amounts, fill in below only what no other column says."),
        )
        about = given_fields(sites, "about.", lambda role: role.field in ("quantity", TOTAL))
        self.form = self.add(Form(self.role, [holds, *about], label_width=110), 1)
        self.everywhere = QCheckBox(_("Also in the other tables with these headers ({count})").format(count=alike))
        self.everywhere.setChecked(alike > 0)
        self.add(self.everywhere).setVisible(alike > 0)
        self.fit(560, 600)

    def chosen(self) -> Role:
        role = self.role.get()
        return Role(role.field) if role.field in ("", IGNORE, "site", "activity", "month") else role


class GivenDialog(Dialog):
    def __init__(self, parent: QWidget, table: Table, sites: list[str]) -> None:
        intro = _("Fill in what holds for every row but is in no column. What a row says itself comes first.")
        super().__init__(parent, _("For the whole table"), intro, "OK")
        self.given = local(table.mapping.given)
        self.form = self.add(Form(self.given, given_fields(sites), label_width=110), 1)
        self.fit(560, 540)
