"""Uncertainty by source, its result, and the notation keys."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtWidgets import QComboBox

from santei.engine import leak, uncertainty
from santei.engine.completeness import KEYS
from santei.engine.result import ZERO, Inventory
from santei.engine.uncertainty import Assessment, Key, Source, key_of
from santei.engine.uncertainty_references import reference_for
from santei.forms import quality_chapters
from santei.forms.chapters import Chapter
from santei.i18n import _, pgettext
from santei.model.finding import Finding, SanteiError
from santei.model.quality import Notation, Uncertainty
from santei.model.text import grouped
from santei.rules.catalogue import catalogue
from santei.ui.common.site_list import site_field
from santei.ui.kit.binding import bind_year
from santei.ui.kit.chapters import ChapterView
from santei.ui.kit.fields import ChoiceField, ComputedField, Field, NumberField, Option, TextField
from santei.ui.kit.step import Step
from santei.ui.kit.table import RecordTable
from santei.ui.kit.widgets import scrolling, tab_widget
from santei.ui.session import Session

Stated = tuple[Uncertainty, ...]
_FAMILIES = ("CO2", "CH4", "N2O", "HFC", "PFC", "SF6", "NF3")


def _inventory(session: Session, scheme: str) -> Inventory:
    return session.calculator.inventory(scheme, session.year, session.body if scheme == "shk" else None)


def notation_findings(session: Session, scheme: str) -> list[Finding]:
    return [finding for finding in _inventory(session, scheme).findings if isinstance(finding.subject, Notation)]


class QualityStep(Step):
    def __init__(self, session: Session, scheme: str = "shk") -> None:
        intro = _("Optional. What you state here goes into the calculation statement, and changes no reported figure.")
        super().__init__(session, _("Uncertainty and completeness"), intro, "uncertainty", scroll=False)
        self.scopes = QComboBox()
        self.scopes.setAccessibleName(_("Which result is assessed"))
        self.scopes.addItem(_("SHK report"), "shk")
        self.scopes.addItem(_("Municipal total"), "municipal")
        self.scopes.addItem(_("Sources beside the SHK report"), "beside")
        self.scopes.addItem(_("Refrigerant leak report"), "leak")
        self.scopes.setCurrentIndex(self.scopes.findData(scheme))
        self.sources, self.notations = self._sources_table(), self._notations_table()
        self.outcome = ChapterView(session, lambda _session: [self._chapter()])
        self.tabs = self.add(tab_widget(pgettext("ods", "Results")), 1)
        self.tabs.addTab(self.sources, _("Uncertainty by source"))
        self.tabs.addTab(scrolling(self.outcome), _("Result and chart"))
        self.tabs.addTab(self.notations, _("Completeness"))
        self.tabs.setCornerWidget(self.scopes)
        for table in (self.sources, self.notations):
            table.setContentsMargins(0, 12, 0, 0)
        self.scopes.currentIndexChanged.connect(self._rescope)

    def refresh(self) -> None:
        self.sources.banner.set("")
        self.session.calculator.edition(self.session.year)  # says so if the year has no law

    def _rescope(self) -> None:
        self.sources.banner.set("")
        for part in (self.sources, self.outcome, self.notations):
            part.invalidate()

    @property
    def _scheme(self) -> str:
        return "municipal" if self.scopes.currentData() == "municipal" else "shk"

    def _memo(self, purpose: str, work: Callable[[], Any]) -> Any:
        return self.session.memo((QualityStep, purpose, self.scopes.currentData()), work)

    def assessment(self) -> Assessment:
        try:
            found: Assessment = self._memo("assessment", self._assess)
        except SanteiError:  # the page says why nothing can be calculated
            return Assessment(())
        return found

    def _assess(self) -> Assessment:
        session, scope = self.session, self.scopes.currentData()
        if scope == "leak":
            return uncertainty.assess_leaks(session.result(leak.calculate).leaks, session.facts.quality)
        inventory = _inventory(session, self._scheme)
        lines = uncertainty.beside(inventory) if scope == "beside" else inventory.lines()
        return uncertainty.assess(lines, session.facts.quality)

    def _chapter(self) -> Chapter:
        return Chapter(self.title, list(quality_chapters.uncertainty(self.assessment())))

    def _source(self, stated: Uncertainty) -> Source:
        sources: dict[Key, Source] = self._memo(
            "sources", lambda: {key_of(one.stated): one for one in self.assessment().sources}
        )
        return sources.get(key_of(stated)) or Source(stated, "", ZERO)

    def _sources_table(self) -> RecordTable:
        def shown(_stored: Stated) -> Stated:
            rows: Stated = self._memo("rows", lambda: tuple(one.stated for one in self.assessment().sources))
            return rows

        binding = bind_year(self.session).at("quality.uncertainties").view(shown, _merged)
        empty = _("There is no figure to assess yet.")
        table = RecordTable(binding, self._source_fields(), empty=empty, fixed=True, name=_("Uncertainty by source"))
        table.add_button(_("Fill in published values"), self._fill_references)
        return table

    def _source_fields(self) -> list[Field]:
        def combined(stated: Uncertainty) -> str:
            percent = self._source(stated).percent
            return percent.written() if percent else _("Not stated")

        both = _("Half the width of the 95 % interval, in per cent. Enter 0 only if it is exact.")
        lower = _("Only where the lower side differs from the upper: 99 for −99 %.")
        return [
            ComputedField("source", pgettext("quality", "Source"), get=lambda one: self._source(one).label, width=28),
            ComputedField("gas", pgettext("quality", "Gas"), width=5),
            ComputedField(
                "tco2e", "t-CO2", get=lambda one: grouped(self._source(one).tco2e, 1, pad=True), numeric=True, width=11
            ),
            NumberField("factor", _("Factor ±"), unit="%", hint=both, width=8),
            NumberField("amount", _("Activity ±"), unit="%", hint=both, width=8),
            ComputedField("combined", _("Combined"), unit="%", get=combined, numeric=True, width=14),
            NumberField("factor_minus", _("Factor, lower"), unit="%", maximum=100, hint=lower, width=8),
            NumberField("amount_minus", _("Activity, lower"), unit="%", maximum=100, hint=lower, width=8),
            TextField("basis", pgettext("quality", "Basis"), width=16),
        ]

    def _fill_references(self) -> None:
        blank = (one for one in self.assessment().sources if one.factor is None and one.amount is None)
        found = tuple(filter(None, map(reference_for, blank)))
        if not found:
            self.sources.banner.set(_("Santei holds no published value for the empty rows. Enter your own."))
        elif self.sources.model.binding.set(_("Fill in published values"), found):
            message = _("Rows filled in: {count}. They are general or historical values: check that they fit.")
            self.sources.banner.set(message.format(count=len(found)))

    def _notations_table(self) -> RecordTable:
        session = self.session
        reason = _("NE: why it is not estimated. IE: where it is included.")
        fields = [
            ChoiceField(
                "activity",
                pgettext("quality", "Source"),
                choices=lambda _one: _activities(""),
                search=lambda text, _one: _activities(text),
                free=True,
                width=24,
            ),
            ChoiceField("key", pgettext("quality", "Key"), choices=_keys(), width=20),
            TextField("reason", pgettext("quality", "Reason"), hint=reason, width=30),
            ChoiceField("gas", pgettext("quality", "Gas"), choices=_FAMILIES, hint=_("Empty for all gases."), width=7),
            site_field(session, _("Empty for all sites.")),
        ]
        return RecordTable(
            bind_year(session).at("quality.notations"),
            fields,
            new=lambda: Notation(body=session.body),
            findings=lambda: notation_findings(session, self._scheme),
            keep=lambda one: (one.body if one.body in session.project.bodies else "") == session.body,
            empty=_("Mark a source that has no figure with NO, NE, NA or IE. A key is not a zero."),
            name=_("Completeness"),
        )


def _merged(stored: Stated, rows: Stated) -> Stated:
    """What is stated for sources that are not on show is kept."""
    merged = {key_of(one): one for one in (*stored, *rows)}
    return tuple(one for key, one in merged.items() if one != Uncertainty(*key))


def _activities(text: str) -> Iterable[Option]:
    return [Option(one.name, one.label, aliases=one.aliases) for one in catalogue().search(text)]


def _keys() -> list[Option]:
    return [Option(key, quality_chapters.key_label(key)) for key in KEYS]
