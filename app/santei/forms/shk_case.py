"""One body's SHK report for one year: what all its forms have in common."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from msgspec.structs import replace

from santei.engine import shk, shk_cells, shk_tables
from santei.engine.calculator import Calculator
from santei.engine.shk_cells import OLD_FORM
from santei.engine.shk_result import Figures, IndustryTotal, ShkResult
from santei.forms.heading import heading_fields
from santei.forms.kit.layout import Value
from santei.forms.notice import provisional_notice
from santei.i18n import _
from santei.model.filer import Contact, Filer, Site
from santei.model.finding import Finding, Level, SanteiError
from santei.model.project import Project
from santei.model.shk import ShkDetails
from santei.rules import offices

WHOLE_FILER = "特定排出者全体"


@dataclass(frozen=True)
class Articles:
    """Where 温対法 provides for each paper. The articles were renumbered after 2011."""

    report: str
    request: str
    information: str


_ARTICLES = {
    OLD_FORM: Articles("第21条の2第1項", "第21条の3第1項", "第21条の8第1項"),
    "current": Articles("第26条第1項", "第27条第1項", "第32条第1項"),
}


@dataclass(frozen=True)
class Case:
    project: Project
    result: ShkResult

    @property
    def form(self) -> str:
        return self.result.inventory.edition.form

    @property
    def articles(self) -> Articles:
        return _ARTICLES[self.form]

    @property
    def filer(self) -> Filer:
        return self.project.filer_of(self.result.body)

    @property
    def details(self) -> ShkDetails:
        return self.project.shk(self.result.year, self.result.body)

    @property
    def stood_in(self) -> bool:
        return shk_cells.stood_in(self.project, self.result)

    @property
    def prints_adjusted(self) -> bool:
        return shk_cells.prints_adjusted(self.project, self.result)

    @cached_property
    def industries(self) -> list[IndustryTotal]:
        return shk_tables.industries(self.project, self.result)

    @cached_property
    def site_numbers(self) -> dict[str, int]:
        """The sites with a 別紙, numbered in the order of the project's list."""
        order = {name: index for index, name in enumerate(self._sites)}
        listed = sorted(shk_tables.listed_sites(self.result), key=lambda name: order.get(name, len(order)))
        return {name: number for number, name in enumerate(listed, 1)}

    @cached_property
    def _sites(self) -> dict[str, Site]:
        return {site.name: site for site in self.project.sites}

    def site(self, name: str) -> Site:
        """With the filer's industry and contact where it has none of its own."""
        site = self._sites.get(name) or Site(name)
        return replace(
            site,
            industry=site.industry_under(self.filer),
            contact=self.filer.contact if site.contact == Contact() else site.contact,
        )

    def scope(self, site: str) -> str:
        number = self.site_numbers.get(site)
        return f"{site}（事業所番号{number}）" if number else site or WHOLE_FILER

    def figures(self, site: str) -> Figures:
        return self.result.figures(site or None)

    def label(self, category: str) -> str:
        return shk_cells.label(self.result, category)

    def printed(self, figures: Figures) -> list[str]:
        return shk_cells.printed(self.project, self.result, figures)

    @property
    def addressees(self) -> Sequence[str]:
        """Where the order names a choice of regional offices, only the user can say which one it is."""
        forms = self.details.forms
        if typed := [name for name in forms.addressees if name.strip()]:
            return typed
        industries = [self.filer.industry, *(total.industry for total in self.industries)]
        return [
            f"{one.minister}（{one.delegate}）" if self._is_one_office(one.delegate) else one.minister
            for one in offices.addressees(industries, forms.filing_date or self.result.deadline)
        ]

    def _is_one_office(self, delegate: str) -> bool:
        return self.form != OLD_FORM and bool(delegate) and "又は" not in delegate and "（" not in delegate

    def heading(self, number: str, title: str, role: str) -> dict[str, Value]:
        forms = self.details.forms
        sealed = self.form == OLD_FORM
        return heading_fields(number, title, self.filer, self.addressees, forms.filing_date, role, forms.agent, sealed)

    @property
    def notice(self) -> str:
        return provisional_notice(self.result.inventory.edition, self.result.findings)


def case_with_form(calculator: Calculator, year: int, body: str) -> Case:
    if not calculator.edition(year).form:
        message = _(
            "Santei has no SHK form for fiscal {year}, because the layout of that year is not known. "
            "The figures are still calculated: print the calculation statement, and copy them to the ministry's form."
        )
        raise SanteiError(message.format(year=year))
    return Case(calculator.project, shk.calculate(calculator, year, body))


def layout_note(where: str) -> Finding:
    message = _(
        "This layout carries every item that the law asks for, but has not been compared with the ministry's sheet. "
        "Compare the two before you file on paper."
    )
    return Finding(Level.NOTE, "form.layout_unconfirmed", message, where)
