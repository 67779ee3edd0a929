"""Twelve months of one activity, entered at once."""

from dataclasses import replace as redeclare
from decimal import Decimal
from operator import attrgetter

from msgspec.structs import replace
from PySide6.QtWidgets import QHBoxLayout, QWidget

from santei.i18n import _, pgettext
from santei.model.entry import FISCAL_MONTHS, Entry
from santei.model.finding import Level
from santei.model.project import Project
from santei.model.text import grouped
from santei.ui.kit.binding import local
from santei.ui.kit.dialogs import Dialog
from santei.ui.kit.entry_fields import OWN_FACTORS, EntryFields, month_label
from santei.ui.kit.fields import ComputedField, NumberField
from santei.ui.kit.focus import commit_typing
from santei.ui.kit.form import Form
from santei.ui.kit.table import RecordTable
from santei.ui.kit.widgets import Banner
from santei.ui.session import Session

_ASKED = ("site", "activity", "kind", "unit", "supplier", "menu", "equipment", "substance", "heat_recovery")
_series = attrgetter(*_ASKED, *OWN_FACTORS, "year", "asset", "correction", "method")


class MonthsDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session, fields: EntryFields, example: Entry) -> None:
        intro = _("Type the amounts, or paste a row or column of twelve from Excel. A month left empty is not changed.")
        super().__init__(parent, _("Twelve months"), intro, _("Enter these months"))
        self._session, self._example = session, example
        kept = {name: getattr(example, name) for name in (*_ASKED, *OWN_FACTORS, "asset") if example.method is None}
        self._entry = local(Entry(year=session.year, **kept))
        self._amounts = local(tuple((month, None) for month in FISCAL_MONTHS))
        asked = [redeclare(fields.by_path[path], width=0, hint="") for path in _ASKED]
        self.form = Form(self._entry, asked, label_width=110)
        self.table = RecordTable(self._amounts, self._columns(), fixed=True, name=_("Twelve months"))
        self.table.setFixedWidth(400)
        sides = QHBoxLayout()
        sides.setSpacing(24)
        sides.addWidget(self.form, 1)
        sides.addWidget(self.table)
        self.body.addLayout(sides, 1)
        self.banner = self.add(Banner())
        self._entry.changed.connect(self._show_existing)
        self._show_existing()
        self.accept_button.setDefault(False)
        self.fit(900, 640)
        self.table.catch_up()
        self.table.view.move_to(0, 2)
        (self.table if example.activity else self.form.editor("activity" if example.site else "site")).setFocus()

    def _columns(self) -> list[ComputedField | NumberField]:
        def entered(row: tuple[int, Decimal | None]) -> str:
            amounts = [entry.quantity for entry in self._existing(row[0]) if entry.quantity is not None]
            return grouped(sum(amounts, Decimal())) if amounts else ""

        year = self._session.year
        return [
            ComputedField("0", pgettext("entry", "Month"), get=lambda row: month_label(year, row[0]), width=13),
            ComputedField("entered", _("Entered so far"), get=entered, numeric=True, width=14),
            NumberField("1", pgettext("entry", "Quantity"), width=15),
        ]

    def _existing(self, month: int) -> list[Entry]:
        entry = self._entry.get()
        siblings = self._session.calculator.ledger.at(entry.year, entry.site)
        return [other for other in siblings if other.month == month and _series(other) == _series(entry)]

    def _show_existing(self) -> None:
        self.table.invalidate()
        yearly = [entry.quantity for entry in self._existing(0) if entry.quantity is not None]
        message = _("The row for the whole year ({amount} {unit}) will be replaced by the months, not added to them.")
        amount = grouped(sum(yearly, Decimal()))
        self.banner.set(message.format(amount=amount, unit=self._entry.get().unit) if yearly else "", Level.WARNING)

    def accept(self) -> None:
        commit_typing()
        entry, view = self._entry.get(), self.table.view
        if view.dropped:  # the table says why, which would go unread
            view.dropped = ""
            view.setFocus()
        elif entry.site and entry.activity and entry.unit:
            super().accept()
        else:
            self.banner.set(_("Choose the site, the activity and the unit."), Level.ERROR)

    def changed_project(self) -> Project | None:
        amounts = {month: amount for month, amount in self._amounts.get() if amount is not None}
        if not amounts:
            return None
        changes: dict[int, Entry | None] = dict.fromkeys(map(id, self._existing(0)))
        if not self._example.activity and self._example.quantity is None:  # the row that was begun for this
            changes[id(self._example)] = None
        added = []
        for month, amount in amounts.items():
            existing = self._existing(month)
            changes |= dict.fromkeys(map(id, existing))
            if existing:
                changes[id(existing[0])] = replace(existing[0], quantity=amount)
            else:
                added.append(replace(self._entry.get(), month=month, quantity=amount))
        project = self._session.project
        kept = (changes.get(id(entry), entry) for entry in project.entries)
        return replace(project, entries=(*(entry for entry in kept if entry is not None), *added))
