"""What the SHK forms need to say about the filer and its sites. None of it changes a figure."""

import datetime
from collections.abc import Iterator
from operator import attrgetter

from santei.engine import answers
from santei.engine.shk_result import ShkResult
from santei.i18n import N_, _
from santei.model import codes
from santei.model.filer import Filer, Industry, Site
from santei.model.finding import Finding, Level
from santei.model.project import Project
from santei.model.text import fold
from santei.rules import industries, offices

LABELS = {
    "name": N_("Official name"),
    "kana": N_("Name in kana"),
    "representative": N_("Representative's name"),
    "corporate_number": N_("Corporate number"),
    "emitter_code": N_("Emitter code"),
    "energy_number": N_("Number under the Energy Conservation Act"),
    "trademark": N_("Trademark or trade name"),
    "address.postal_code": N_("Postal code"),
    "address.prefecture": N_("Prefecture"),
    "address.city": N_("City, town or village"),
    "address.street": N_("Street and number"),
    "address.kana": N_("Address in kana"),
    "industry.code": N_("Industry code"),
    "industry.name": N_("Industry name"),
    "industry.minister": N_("Minister in charge"),
    "contact.name": N_("Contact person"),
    "contact.phone": N_("Telephone"),
}
_ADDRESS = ("address.postal_code", "address.prefecture", "address.city", "address.street")
_INDUSTRY = ("industry.code", "industry.name", "industry.minister")
_CONTACT = ("contact.name", "contact.phone")
_KANA = ("kana", "address.kana")
_CODES = {
    "corporate_number": codes.CORPORATE_NUMBER,
    "emitter_code": codes.EMITTER_CODE,
    "address.postal_code": codes.POSTAL_CODE,
    "industry.code": codes.INDUSTRY_CODE,
}
_TITLES = ("大臣", "長官", "委員会", "長")  # how the name of whoever receives a report ends
_CORPORATIONS = ("会社", "(株)", "(有)", "法人", "組合")


def check(project: Project, result: ShkResult) -> list[Finding]:
    findings = check_filer(project.filer_of(result.body), result.inventory.edition.form) + check_sites(project, result)
    return answers.apply(findings, project.year(result.year).answers)


def check_filer(filer: Filer, form: str) -> list[Finding]:
    """`form` is the edition of the forms: the 2011 one has no corporate number."""
    where = _("Filer")
    required = ["name", *_ADDRESS, "emitter_code", *_INDUSTRY, *_CONTACT, *(["trademark"] if filer.franchisor else [])]
    corporate = ["representative"] if form == "2011" else ["representative", "corporate_number"]
    findings = list(_missing(filer, required, where))
    if filer.municipality or filer.corporate_number or any(word in fold(filer.name) for word in _CORPORATIONS):
        findings += _missing(filer, corporate, where)
    else:
        advice = _("{field} is empty. A corporation must give it; a sole proprietor leaves it empty.")
        findings += _missing(filer, corporate, where, Level.WARNING, advice)
    return [*findings, *_missing(filer, _KANA, where, Level.WARNING), *_wrong(filer, where)]


def check_sites(project: Project, result: ShkResult) -> list[Finding]:
    sites = {site.name: site for site in project.sites}
    return [
        finding
        for name, figures in result.sites.items()
        for finding in check_site(name, sites.get(name), bool(figures.must_report))
    ]


def check_site(name: str, site: Site | None, listed: bool) -> list[Finding]:
    """A site that is `listed` on a 別紙 needs an address. Any site's own industry is printed in 第1表."""
    if site is None:
        message = _("This site is reported on its own sheet. Add it to the sites, with its address.")
        return [Finding(Level.ERROR, "site.undescribed", message, name)] if listed else []
    findings = list(_missing(site, _INDUSTRY if site.industry != Industry() else (), name))
    if listed:
        findings += [*_missing(site, _ADDRESS, name), *_missing(site, _KANA, name, Level.WARNING)]
    return findings + [finding for finding in _wrong(site, name) if listed or finding.field in _INDUSTRY]


def _code(record: Filer | Site, problem: str) -> str:
    return f"{'filer' if isinstance(record, Filer) else 'site'}.{problem}"


def _missing(
    record: Filer | Site, fields: list[str] | tuple[str, ...], where: str, level: Level = Level.ERROR, advice: str = ""
) -> Iterator[Finding]:
    for field in fields:
        if not attrgetter(field)(record).strip():
            message = (advice or _("{field} is empty. The form asks for it.")).format(field=_(LABELS[field]))
            yield Finding(level, _code(record, f"missing.{field}"), message, where, record, field)


def _wrong(record: Filer | Site, where: str) -> Iterator[Finding]:
    problems = [
        (Level.ERROR, field, code.problem(attrgetter(field)(record)))
        for field, code in _CODES.items()
        if hasattr(record, field.partition(".")[0])
    ]
    problems += [
        (Level.ERROR, "address.prefecture", _prefecture_problem(record.address.prefecture)),
        # The length of this number is not confirmed, so it never holds up a form.
        (Level.WARNING, "energy_number", codes.ENERGY_NUMBER.problem(record.energy_number)),
        (Level.WARNING, "industry.name", _name_problem(record.industry)),
        (Level.WARNING, "industry.minister", minister_problem(record.industry.minister)),
    ]
    for level, field, problem in problems:
        if problem:
            yield Finding(
                level, _code(record, f"wrong.{field}"), f"{_(LABELS[field])}: {problem}", where, record, field
            )


def _prefecture_problem(name: str) -> str | None:
    return _("Choose one from the list.") if name and not offices.find_prefecture(name) else None


def minister_problem(text: str) -> str | None:
    """The form is addressed with these words, so a search word such as 環境 will not do."""
    named = offices.addressees([Industry(minister=text)], datetime.date.max)
    if all(one.minister.endswith(_TITLES) for one in named):
        return None
    return _("Choose from the list, or write the title in full, as in 環境大臣. Separate several with 、.")


def _name_problem(industry: Industry) -> str | None:
    listed = industries.find(industry.code) if industry.code else None
    if not listed or listed.revision != industry.revision or fold(industry.name) in ("", fold(listed.name)):
        return None
    message = _("In today's classification, {code} is “{name}”. Check the code, since some have changed meaning.")
    return message.format(code=listed.code, name=listed.name)
