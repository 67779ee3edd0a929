"""Edits of the list of sites. Other records name a site, so a new name is followed through them."""

from collections import Counter
from collections.abc import Sequence

from msgspec.structs import replace

from santei.engine.calculator import Calculator
from santei.i18n import _
from santei.model.filer import Site
from santei.model.finding import SanteiError
from santei.model.project import Project
from santei.model.text import fold
from santei.ui.kit.binding import Binding, bind_project
from santei.ui.kit.fields import ChoiceField
from santei.ui.session import Session


def bind_sites(session: Session) -> Binding[tuple[Site, ...]]:
    return bind_project(session).view(lambda project: project.sites, with_sites)


def with_sites(project: Project, sites: tuple[Site, ...]) -> Project:
    """Unless rows were deleted, a different name in the same place is a renaming."""
    _check_names(project.sites, sites)
    pairs = zip(project.sites, sites, strict=False) if len(sites) >= len(project.sites) else ()
    # An empty site means the filer as a whole in other records, so it is never followed.
    renamed = {old.name: new.name for old, new in pairs if old.name and old.name != new.name}
    if renamed.keys() & set(renamed.values()):
        raise SanteiError(
            _("This would give one site's entries to another. Rename sites one at a time, or paste below the last row.")
        )
    for old, new in renamed.items():
        project = project.rename_site(old, new)
    return replace(project, sites=sites)


def _check_names(before: tuple[Site, ...], after: tuple[Site, ...]) -> None:
    """Only what this edit brings in is refused, so that a faulty list can still be mended."""
    old, new = (Counter(fold(site.name) for site in sites) for sites in (before, after))
    if new[""] > old[""]:
        raise SanteiError(_("A site needs a name. Enter it first."))
    for site in after:
        if new[fold(site.name)] > max(1, old[fold(site.name)]):
            raise SanteiError(_("“{name}” is already in the list.").format(name=site.name))


def named_sites(calculator: Calculator) -> set[str]:
    """The sites that entries, calculators and the equipment register name, in any year."""
    project = calculator.project
    names = set[str]().union(*calculator.ledger.years.values())
    for facts in project.years.values():
        names.update(
            record.site for records in (facts.farm.herds, facts.farm.crops, facts.incinerators) for record in records
        )
    names.update(asset.site for asset in project.assets)
    return names.difference(["", *filter(str.isspace, names)])


def unlisted_sites(session: Session) -> list[str]:
    calculator = session.calculator
    return session.memo(unlisted_sites, lambda: sorted(named_sites(calculator) - calculator.sites.keys()))


def own_sites(session: Session) -> list[str]:
    body = session.body
    return [site.name for site in session.project.sites if site.body == body]


def only_site(names: Sequence[str]) -> str:
    """What a new record can be given unasked."""
    return names[0] if len(names) == 1 else ""


def site_field(session: Session, hint: str = "") -> ChoiceField:
    return ChoiceField("site", _("Site"), choices=lambda _record: own_sites(session), hint=hint, width=16)
