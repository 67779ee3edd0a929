"""What the chapters of the municipal report have in common. Each part is worked out when first asked for."""

from dataclasses import dataclass
from functools import cached_property

from santei.engine import municipal, municipal_plan, municipal_shares
from santei.engine.calculator import Calculator
from santei.engine.municipal import MunicipalResult
from santei.engine.municipal_plan import Progress, YearTotal
from santei.engine.municipal_shares import Share
from santei.i18n import _

TONNES = "t-CO2"


def year_label(year: int) -> str:
    return _("FY{year}").format(year=year)


@dataclass
class View:
    calculator: Calculator
    year: int

    @cached_property
    def result(self) -> MunicipalResult:
        return municipal.calculate(self.calculator, self.year)

    @cached_property
    def progress(self) -> Progress:
        return municipal_plan.progress(self.calculator, self.year)

    @cached_property
    def previous(self) -> YearTotal | None:
        return municipal_plan.past_total(self.calculator, self.year - 1)

    @cached_property
    def compared(self) -> list[tuple[str, YearTotal]]:
        """The base year and last year, where they are known, each with the name of a change from it."""
        base, previous = self.progress.base, self.previous
        years = [(_("Against the base year"), base)] if base and base.year < self.year else []
        if previous and not (base and base.year == previous.year):
            years.append((_("Against last year"), previous))
        return years

    @cached_property
    def sources(self) -> list[Share]:
        return municipal_shares.by_source(self.result.inventory)

    @cached_property
    def sites(self) -> list[Share]:
        return municipal_shares.by_site(self.result.inventory)
