"""Which gases must be reported and why, for the filer and for each site."""

from PySide6.QtWidgets import QGridLayout, QProgressBar, QWidget

from santei.engine import explain
from santei.engine.result import Explanation
from santei.engine.shk_result import ShkResult
from santei.i18n import _
from santei.rules import categories
from santei.ui.kit.figure import Figure
from santei.ui.kit.results import ResultColumn, ResultTable
from santei.ui.kit.step import Step
from santei.ui.kit.table_view import ROW_HEIGHT
from santei.ui.kit.widgets import Badge, Banner, Card, label, row
from santei.ui.kit.wizard import State, StepSpec
from santei.ui.session import Session
from santei.ui.shk import progress
from santei.ui.shk.status import verdict
from santei.ui.shk.totals import PLACES, has_amount, short_name, tested

_SITES_SHOWN = 12


def spec() -> StepSpec:
    return StepSpec(
        "thresholds",
        _("Is a report due?"),
        ThresholdsStep,
        lambda session: State.TODO if verdict(session)[0] is None else State.DONE,
    )


class DutyRow(QWidget):
    def __init__(self, gas: str) -> None:
        super().__init__()
        self.gas = gas
        self.badge, self.reason, self.figure, self._bar = Badge(), label(), Figure(), QProgressBar()
        self._bar.setAccessibleName(categories.label(gas))
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 4)
        grid.setHorizontalSpacing(24)
        grid.addWidget(row(label(categories.label(gas), "strong"), self.badge), 0, 0)
        grid.addWidget(self._bar, 1, 0)
        grid.addWidget(self.reason, 2, 0)
        grid.addWidget(self.figure, 0, 1, 3, 1)
        grid.setColumnStretch(0, 1)
        grid.setColumnMinimumWidth(1, 220)

    def show_duty(self, now: ShkResult) -> None:
        duty = now.filer.duties[self.gas]
        self.setVisible(has_amount(now, self.gas))
        self.badge.set(*((_("To be reported"), "accent") if duty.due else (_("Not to be reported"), "plain")))
        self.reason.setText(duty.reason)
        self.figure.set(tested(now, self.gas))
        self._bar.setValue(min(max(100 * duty.amount // duty.threshold.value, 0), 100))


class ThresholdsStep(Step):
    def __init__(self, session: Session) -> None:
        intro = _("Each gas is tested on its own. Open any figure to see how it is worked out.")
        super().__init__(session, _("Is a report due?"), intro, "shk")
        self.verdict = self.add(Banner())
        filer = self.add(Card(_("The filer as a whole")))
        self.duties = {gas: filer.add(DutyRow(gas)) for gas in categories.DUTIES}
        self._idle = filer.add(label(role="muted"))
        self._keys: list[str] = []
        self._gases: list[str] = []
        self._sites: list[str] = []
        columns = [
            ResultColumn(_("Figure")),
            ResultColumn(_("Calculated"), 3, "t-CO2"),
            ResultColumn(_("On the form"), 0, "t-CO2"),
        ]
        advice = _("Decimals are dropped once, from the exact sum. A gas with no duty is left blank.")
        self.figures = self.add(Card(_("Emissions"), advice)).add(
            ResultTable(columns, explain=self._explain_figure, fit=True)
        )
        advice = _("A site that reaches a threshold by itself is also reported on a sheet of its own (別紙).")
        self.sites = self.add(Card(_("Each site"), advice)).add(
            ResultTable([], explain=self._explain_site, name=_("Each site"))
        )

    def refresh(self) -> None:
        now = progress.result(self.session)
        due, reason = verdict(self.session)
        self.verdict.set(reason, {None: "warning", True: "note", False: "good"}[due])
        for duty in self.duties.values():
            duty.show_duty(now)
        self._gases = [gas for gas in categories.DUTIES if has_amount(now, gas)]
        idle = _(", ").join(short_name(gas) for gas in categories.DUTIES if gas not in self._gases)
        self._idle.set(idle and _("Nothing is entered for: {gases}").format(gases=idle))
        self._show_figures(now)
        self._show_sites(now)

    def _show_figures(self, now: ShkResult) -> None:
        self._keys = [key for key in categories.SHK if key in now.inventory.totals]
        rows = [(categories.label(key), now.filer.tco2e[key], now.filer.reported.get(key)) for key in self._keys]
        parts = sum(key in categories.DUTIES["energy"] for key in self._keys)
        if parts and not now.inventory.edition.feature("energy_split"):  # one cell, cut once
            energy = now.filer.of_gas("energy")
            self._keys[:parts] = ["energy"]
            rows[:parts] = [
                (categories.label("energy"), energy, int(energy) if now.filer.duties["energy"].due else None)
            ]
        adjusted = (_("Adjusted total"), now.adjusted_tco2e, int(now.adjusted_tco2e))
        self.figures.set_rows(rows, [adjusted] if now.filer.must_report else [])

    def _show_sites(self, now: ShkResult) -> None:
        self._sites = sorted(now.sites, key=lambda name: not now.sites[name].must_report)
        columns = [
            ResultColumn(_("Crude oil"), PLACES, "kL")
            if gas == "energy"
            else ResultColumn(short_name(gas), PLACES, "t-CO2")
            for gas in self._gases
        ]
        rows = [
            (
                name,
                _(", ").join(map(short_name, now.sites[name].must_report)) or _("Not needed"),
                *(now.sites[name].duties[gas].amount for gas in self._gases),
            )
            for name in self._sites
        ]
        self.sites.set_rows(rows, columns=[ResultColumn(_("Site")), ResultColumn(_("Own sheet")), *columns])
        self.sites.setFixedHeight((min(max(len(rows), 2), _SITES_SHOWN) + 2) * ROW_HEIGHT)

    def _explain_figure(self, number: int, _column: int) -> Explanation:
        now = progress.result(self.session)
        if number == len(self._keys):
            return explain.adjusted(now)
        key = self._keys[number]
        return explain.shk_gas(now, key) if key == "energy" else explain.shk_figure(now, key)

    def _explain_site(self, number: int, column: int) -> Explanation:
        now, name = progress.result(self.session), self._sites[number]
        duties = [explain.shk_duty(now, gas, name) for gas in self._gases]
        return duties[column - 2] if column >= 2 else Explanation(name, children=duties)
