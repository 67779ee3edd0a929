"""The one page that serves every calculator: its inputs on the left, and the result as it is typed on the right."""

from decimal import Decimal
from functools import cache
from typing import Any

from msgspec.structs import replace
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QWidget

from santei.engine.calculator import Calculator
from santei.i18n import _, sentences
from santei.methods.plant import wording
from santei.methods.plant.declared import Input, defaults, methods
from santei.methods.plant.inputs import Inputs
from santei.methods.plant.outcome import Outcome
from santei.methods.plant.runs import Run, by_run, entries_of
from santei.model.filer import Site
from santei.model.finding import Finding, Level, SanteiError
from santei.model.parse import ParseError, parse_quantity
from santei.model.project import Project, Year
from santei.model.text import grouped
from santei.rules.tables import read_table
from santei.ui.common.site_list import site_field
from santei.ui.kit.binding import local
from santei.ui.kit.dialogs import Dialog
from santei.ui.kit.fields import ChoiceField, Field, NumberField, Option, TextField
from santei.ui.kit.focus import reveal
from santei.ui.kit.form import Form
from santei.ui.kit.results import ResultColumn, ResultTable
from santei.ui.kit.widgets import Banner, column, label, scrolling
from santei.ui.methods import standing
from santei.ui.session import Session

Texts = dict[str, str]
_PLACES = 6
_GENERAL = ("method.negative", "method.unknown")  # errors that belong to no one input


class CalculatorDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session, run: Run, saved: bool) -> None:
        self._session, self._opened, self.method = session, run, methods()[run.name]
        self._replaced = run if saved else None
        super().__init__(parent, str(self.method.title), self.method.citation, _("Save the result"))
        self._insisted = False  # what is missing is an error only once the user tries to save
        self._texts, self._place = local(dict(run.inputs)), local({"site": run.site, "note": run.note})
        self.form = Form(self._texts, [*map(self._field, self.method.inputs)], self._findings, label_width=230)
        self.place_form = Form(self._place, self._place_fields(), label_width=90)
        self.formulas, self.steps = label(), label(role="muted")
        columns = [ResultColumn(_("Gas emitted")), ResultColumn("t", _PLACES), ResultColumn("t-CO2", 3)]
        self.results = ResultTable(columns, _("The result appears once the inputs are complete."), fit=True)
        self.problem, self.standing = Banner(), Banner()
        self._lay_out()
        self._texts.changed.connect(self._show)
        self._place.changed.connect(self._show)
        self._show()
        self.form.editor(self.method.inputs[0].symbol).setFocus()
        self.fit(1120, 660)

    def _lay_out(self) -> None:
        inputs, result = QWidget(), QWidget()
        column(inputs, 2).addWidget(self.form)
        layout = column(result, 2, 10)
        parts = (self.place_form, label(_("Result"), "strong"), self.results, self.steps, self.problem, self.standing)
        for part in (*parts, label(_("Formula"), "strong"), self.formulas, label(str(self.method.note), "small")):
            layout.addWidget(part)
        layout.addStretch(1)
        sides = QHBoxLayout()
        sides.setSpacing(20)
        sides.addWidget(scrolling(inputs), 3)
        sides.addWidget(scrolling(result), 2)
        self.body.addLayout(sides, 1)

    def _place_fields(self) -> list[Field]:
        note = TextField("note", _("Line or plant"), placeholder=_("Optional, to tell results apart"))
        return [site_field(self._session), note]

    def _field(self, item: Input) -> Field:
        symbol = item.symbol

        def put(texts: Texts, value: Any) -> Texts:
            return texts | {symbol: f"{value:f}" if isinstance(value, Decimal) else value or ""}

        def applies(texts: Texts) -> bool:
            return Inputs(self.method, texts.items()).applies(item)

        if item.is_choice:
            options = [Option(one.value, str(one), aliases=_other_names().get(one.value, ())) for one in item.options()]
            return ChoiceField(symbol, str(item.label), choices=options, put=put, applies=applies, width=34)
        return NumberField(
            symbol,
            item.name,
            unit=item.unit,
            minimum=None,  # the calculator says what is impossible, by name
            get=lambda texts: _number(texts.get(symbol, "")),
            put=put,
            applies=applies,
        )

    def current(self) -> Run:
        """Inputs that the choices have put out of use are left behind."""
        texts, place = self._texts.get(), self._place.get()
        used = filter(Inputs(self.method, texts.items()).applies, self.method.inputs)
        inputs = tuple((item.symbol, texts[item.symbol]) for item in used if texts.get(item.symbol))
        return self._opened._replace(inputs=inputs, site=place.get("site", ""), note=place.get("note", ""))

    def _findings(self) -> list[Finding]:
        outcome = self.current().outcome()
        found = []
        for finding in outcome.findings:
            if finding.code != "method.missing" or self._insisted:
                found.append(finding)
            elif defaults(self.method.name, finding.field):
                found.append(replace(finding, level=Level.NOTE))
        offered = [
            Finding(
                Level.NOTE, "method.default", wording.default_text(outcome.inputs, item, default), field=item.symbol
            )
            for item in self.method.inputs
            if (default := outcome.inputs.default(item))
        ]
        return offered + found

    def _show(self) -> None:
        run = self.current()
        outcome = run.outcome()
        self.formulas.setText("\n".join(wording.formulas(self.method, outcome.inputs)))
        steps = outcome.steps.items() if outcome.emissions else ()
        self.steps.set("\n".join(f"{step.label}: {grouped(value, _PLACES)} {step.unit}" for step, value in steps))
        self.problem.set(sentences(*(one.message for one in outcome.findings if one.code in _GENERAL)), Level.ERROR)
        self._show_defaults(outcome)
        self._show_result(run)

    def _show_defaults(self, outcome: Outcome) -> None:
        for item in self.method.inputs:
            editor, value = self.form.editor(item.symbol), outcome.inputs.values.get(item.symbol)
            if isinstance(editor, QLineEdit) and not item.is_choice:
                editor.setPlaceholderText(grouped(value.number) if value and value.default else "")

    def _show_result(self, run: Run) -> None:
        """Tried on the site's own rows, so that the user sees what it would stand in for."""
        session, entries = self._session, entries_of(run)
        ledger = session.calculator.ledger
        rows = [one for year in (run.year - 1, run.year) for one in ledger.at(year, run.site) if not one.method]
        facts = {run.year: Year(provisional=session.project.year(run.year).provisional)}
        trial = Calculator(Project(sites=(Site(run.site),), entries=(*rows, *entries), years=facts))
        self.results.set_rows((one.substance, one.quantity, standing.tco2e(trial, [one])) for one in entries)
        try:
            said = [standing.explained(trial, scheme, entries) for scheme in standing.schemes(session) if entries]
        except SanteiError as error:
            said = [str(error)]
        self.standing.set("\n".join(said))

    def accept(self) -> None:
        self._insisted = True
        self.form.invalidate()
        run = self.current()
        errors = [one for one in run.outcome().findings if one.level is Level.ERROR]
        saved = by_run(self._session.calculator.ledger.at(run.year, run.site))
        if errors:
            if not any(map(self.form.go_to_finding, errors)):
                reveal(self.problem)
        elif not run.site:
            self._refuse(_("Choose the site. If the list is empty, add the site first."), "site")
        elif run != self._replaced and run in saved:
            self._refuse(_("The same result is already saved. If this is another line, give it a name."), "note")
        else:
            super().accept()

    def _refuse(self, message: str, field: str) -> None:
        self.problem.set(message, Level.ERROR)
        reveal(self.place_form.editor(field))


@cache
def _other_names() -> dict[str, tuple[str, ...]]:
    return {row["substance"]: row.items_of("aliases") for row in read_table("catalogue/substances")}


def _number(text: str) -> Decimal | None:
    try:
        return parse_quantity(text)[0]
    except ParseError:  # only an edited workbook brings one, and the calculator names it
        return None
