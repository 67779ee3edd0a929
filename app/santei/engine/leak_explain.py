"""Leak figures explained down to the service certificates."""

from collections.abc import Iterator, Sequence

from santei.engine import explain
from santei.engine.explain import Branches, amount
from santei.engine.leak_entries import Service
from santei.engine.leak_result import Leak, LeakResult, by, kilograms, tonnes
from santei.engine.result import Explanation
from santei.i18n import _
from santei.model.finding import locate
from santei.model.text import slashed
from santei.rules.refrigerants import ORDINANCE


def total(result: LeakResult) -> Explanation:
    parts = [*leaks("", result.leaks).children, explain.factor(result.threshold)]
    if result.left_out:
        rows = Branches(lambda: (Explanation(locate(one), "", why, entry=one) for one, why in result.left_out))
        parts.append(Explanation(_("Rows that do not count"), children=rows))
    return Explanation(_("Calculated leaks"), amount(result.total_tco2e), result.reason, parts)


def leaks(label: str, members: Sequence[Leak]) -> Explanation:
    """Any leaks of a result, by refrigerant."""
    parts = [_refrigerant(name, alike) for name, alike in by(members, lambda leak: leak.refrigerant).items()]
    return Explanation(label, amount(tonnes(members)), f"{ORDINANCE} 第2条", parts)


def _refrigerant(name: str, members: list[Leak]) -> Explanation:
    gwp, leaked = members[0].gwp.factor, amount(kilograms(members), "kg")

    def parts() -> Iterator[Explanation]:
        sites = [_site(leak) for leak in sorted(members, key=lambda leak: -leak.kg)]
        yield Explanation(_("Filled less recovered"), leaked, f"{ORDINANCE} 第2条第1号・第2号", sites)
        yield explain.factor(gwp)

    return Explanation(name, amount(tonnes(members)), f"{leaked} × {gwp.text} ÷ 1,000", Branches(parts))


def _site(leak: Leak) -> Explanation:
    return Explanation(leak.site, amount(leak.kg, "kg"), children=Branches(lambda: map(_service, leak.services)))


def _service(service: Service) -> Explanation:
    entry = service.entry
    both = service.filled and service.recovered
    working = f"{amount(service.filled, 'kg')} − {amount(service.recovered, 'kg')}" if both else ""
    basis = slashed(working, entry.asset, entry.note)
    return Explanation(locate(entry), amount(service.leaked, "kg"), basis, entry=entry)
