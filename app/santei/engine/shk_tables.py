"""The tables of 様式第1 that regroup the lines: by industry, by supplier, and by differing method."""

from fractions import Fraction

from santei.engine.result import ZERO
from santei.engine.shk import before_allocation, site_deductions
from santei.engine.shk_result import DifferingMethod, IndustryTotal, ShkResult, SupplierUse
from santei.model.filer import Industry
from santei.model.project import Project
from santei.rules import categories
from santei.rules.factors import Factor
from santei.rules.terms import PURCHASED


def listed_sites(result: ShkResult) -> list[str]:
    """The sites that get a 別紙."""
    return [name for name, figures in result.sites.items() if figures.must_report]


def _before_allocation(result: ShkResult, name: str) -> Fraction:
    deductions = site_deductions(result.deductions, result.inventory, name)
    return before_allocation(result.inventory.sites[name].subtotals, deductions)


def industries(project: Project, result: ShkResult) -> list[IndustryTotal]:
    """Totals by each site's industry, the filer's main one first."""
    filer = project.filer_of(result.body)
    main, of_site = filer.industry, {site.name: site.industry_under(filer) for site in project.sites}
    members: dict[str, tuple[Industry, list[str]]] = {}
    for name in result.sites:
        industry = of_site.get(name, main)
        members.setdefault(industry.code or industry.name, (industry, []))[1].append(name)
    plant = result.filer.before_allocation is not None
    return [
        IndustryTotal(
            industry,
            names,
            {key: sum((result.sites[name].tco2e[key] for name in names), ZERO) for key in categories.SHK},
            sum((_before_allocation(result, name) for name in names), ZERO) if plant else None,
        )
        for industry, names in sorted(members.values(), key=lambda row: (row[0].code != main.code, row[0].code))
    ]


def supplier_uses(result: ShkResult, site: str | None = None) -> list[SupplierUse]:
    """Each factor used for city gas, electricity and heat (報告命令 第5条第1項第3号)."""
    uses: dict[tuple[str, str, Factor, Factor, str], dict[str, Fraction]] = {}
    for line in result.inventory.lines(*categories.DUTIES["energy"], site=site):
        rate = line.rate
        if rate.adjusted and rate.shape in PURCHASED:
            sites = uses.setdefault((rate.shape, rate.supplier, rate.factors[0], rate.adjusted, rate.unit), {})
            sites[line.site] = sites.get(line.site, ZERO) + line.amount
    return [
        SupplierUse(energy, supplier, basic, adjusted, list(sites), sum(sites.values(), ZERO), unit)
        for (energy, supplier, basic, adjusted, unit), sites in uses.items()
    ]


def differing_methods(result: ShkResult, site: str | None = None) -> list[DifferingMethod]:
    """Measured factors and own methods behind the figures that are reported (報告命令 第5条第1項)."""
    reported = result.figures(site).reported
    methods: dict[tuple[str, str, str], dict[str, None]] = {}
    for line in result.inventory.lines(site=site):
        rate = line.rate
        if rate.differing and rate.category in reported:
            methods.setdefault((rate.category, rate.gas, rate.differing), {})[line.site] = None
    return [DifferingMethod(*key, list(sites)) for key, sites in methods.items()]
