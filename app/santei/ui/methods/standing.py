"""Where a calculator's result stands in each report: counted, beside it, or neither."""

from collections.abc import Sequence
from fractions import Fraction

from santei.engine.calculator import Calculator
from santei.engine.result import ZERO, Line, SiteInventory
from santei.i18n import N_, _, sentences
from santei.model.entry import Entry
from santei.model.finding import SanteiError
from santei.model.text import grouped
from santei.ui.session import Session

SCHEMES = {"shk": N_("SHK report"), "municipal": N_("Municipal total")}


def schemes(session: Session) -> list[str]:
    return list(SCHEMES) if session.project.filer.municipality else ["shk"]


def _site(calculator: Calculator, scheme: str, entries: Sequence[Entry]) -> SiteInventory:
    return calculator.site_inventory(scheme, entries[0].year, entries[0].site) or SiteInventory(entries[0].site)


def _values(lines: list[Line], entries: Sequence[Entry]) -> list[Fraction]:
    return [line.value_of(one) for line in lines for one in line.entries if any(one is entry for entry in entries)]


def tco2e(calculator: Calculator, entries: Sequence[Entry]) -> Fraction | None:
    """The GWP is the year's, whichever report counts it."""
    try:
        site = _site(calculator, "municipal", entries)
    except SanteiError:  # no law for the year, which the page says
        return None
    values = _values([*site.lines, *site.beside], entries)
    return sum(values, ZERO) if values else None


def brief(calculator: Calculator, scheme: str, entries: Sequence[Entry]) -> str:
    site = _site(calculator, scheme, entries)
    counted, beside = _values(site.lines, entries), _values(site.beside, entries)
    if counted:
        return _("Partly in the report") if beside else _("In the report")
    return _("Beside the report") if beside else _("Not counted")


def explained(calculator: Calculator, scheme: str, entries: Sequence[Entry]) -> str:
    """For a calculator that holds no other result than `entries`."""
    site = _site(calculator, scheme, entries)
    said = []
    if site.replaced:
        text = _("It stands in for the statutory figure of {tonnes} t-CO2, which is not added to it.")
        said.append(text.format(tonnes=grouped(sum((line.value for line in site.replaced), ZERO), 3)))
    elif _values(site.lines, entries):
        said.append(_("It is counted in place of the statutory calculation."))
    about = (one for one in (*site.findings, *site.remarks) if any(one.subject is entry for entry in entries))
    said += [one.message for one in about if one.code in ("method.beside", "method.lacks", "edition.uncovered")]
    return f"{_(SCHEMES[scheme])}: {sentences(*dict.fromkeys(said)) or _('Not counted')}"
