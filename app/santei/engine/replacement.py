"""A calculator's result stands in for the statutory calculation of the same source and gas, and for nothing else."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations

from msgspec.structs import replace

from santei.engine.groups import group
from santei.engine.method_rates import is_within
from santei.engine.resolution import Resolve
from santei.engine.result import Line, Rate, Workings, total_of
from santei.i18n import _, sentences
from santei.methods.plant.declared import methods
from santei.model.entry import Entry
from santei.model.finding import Finding, Level, at_entry
from santei.model.text import grouped
from santei.rules.catalogue import catalogue
from santei.rules.tables import read_table
from santei.rules.terms import DEDUCTIONS


def replace_by_methods(site: Workings, resolve: Resolve) -> None:
    own = [line for line in site.lines if line.rate.shape == "method"]
    findings = list(_overlaps([*own, *site.beside]))
    if own:
        statutory = [line for line in site.lines if line.rate.shape != "method"]
        kept = [line for line in statutory if not _stand_ins(own, line)]
        for line in statutory:
            gone, finding = _abatement(line, own, kept) if line.rate.shape in DEDUCTIONS else _judge(line, own)
            if gone:
                site.replaced.append(line)
            if finding:
                findings += [at_entry(entry, *finding) for entry in line.entries]
        findings += _left_out(own, kept, resolve)
        replaced = set(map(id, site.replaced))
        site.lines = [line for line in site.lines if id(line) not in replaced]
    site.findings += {(one.code, one.message, id(one.subject)): one for one in findings}.values()


@cache
def _same_sources() -> set[tuple[str, str, str]]:
    """Where one item of the statute is entered as two activities."""
    return {(row["activity"], row["other_activity"], row["other_kind"]) for row in read_table("methods/same-sources")}


def _same_source(method: Rate, other: Rate) -> bool:
    if (method.activity, other.activity, other.kind) in _same_sources():
        return True
    return method.activity == other.activity and (
        is_within(other.kind, method.kind) or is_within(method.kind, other.kind)
    )


def _same_use(method: Rate, other: Rate) -> bool:
    """The same source, using the same substance."""
    differ = method.substance and other.substance and method.substance != other.substance
    return _same_source(method, other) and not differ


def _stand_ins(own: list[Line], line: Line) -> list[Rate]:
    return [one.rate for one in own if one.rate.gas == line.rate.gas and _same_use(one.rate, line.rate)]


def _is_blend(name: str) -> bool:
    substance = catalogue().substances.rows.get(name)
    return bool(substance and substance.components)


Verdict = tuple[bool, tuple[Level, str, str] | None]  # whether the line is replaced, and what to say


def _judge(line: Line, own: list[Line]) -> Verdict:
    rate = line.rate
    if stand_ins := _stand_ins(own, line):
        text = _("A calculator's result stands in for the {gas} of this row, which is not added to it.")
        if any(one.kind == rate.kind or one.activity != rate.activity for one in stand_ins):
            return True, (Level.NOTE, "method.replaces", text.format(gas=rate.gas))
        advice = _("Their kinds are not the same: check that the result covers this row.")
        return True, (Level.WARNING, "method.replaces", sentences(text.format(gas=rate.gas), advice))
    related = [one.rate for one in own if _same_source(one.rate, rate)]
    if any(one.gas == rate.gas and (_is_blend(one.substance) or _is_blend(rate.substance)) for one in related):
        text = _(
            "This row is added to a calculator's {gas} from another refrigerant. Check that they are not the same gas."
        )
        return False, (Level.WARNING, "method.added", text.format(gas=rate.gas))
    if related or any(one.rate.activity == rate.activity for one in own):
        text = _("No calculator's result covers the {gas} of this row, so it is still calculated by the statute.")
        return False, (Level.NOTE, "method.kept", text.format(gas=rate.gas))
    return False, None


def _abatement(line: Line, own: list[Line], kept: list[Line]) -> Verdict:
    """A calculator's result is already net of abatement, so only statutory lines can bear a deduction."""
    rate = line.rate

    def offset(lines: list[Line]) -> list[Line]:
        return [one for one in lines if one.rate.activity in rate.against and one.rate.gas == rate.gas]

    if not offset(own):
        return False, None
    if not offset(kept):
        text = _("A calculator's result already allows for abating {gas}, so this row is not taken off again.")
        return True, (Level.NOTE, "method.replaces", text.format(gas=rate.gas))
    abated = total_of(one for one in kept if one.rate.against == rate.against and one.rate.gas == rate.gas)
    room = total_of(offset(kept)) + abated
    text = _("Enter here only the {gas} abated from rows that the statute still calculates, not a calculator's.")
    if room >= 0:
        return False, (Level.WARNING, "method.abatement", text.format(gas=rate.gas))
    excess = _("This takes off {excess} more than the site's {gas} that it can be set against.")
    excess = excess.format(excess=f"{grouped(-room, 3)} t-CO2", gas=rate.gas)
    return False, (Level.ERROR, "method.abatement", sentences(excess, text.format(gas=rate.gas)))


def _left_out(own: list[Line], kept: list[Line], resolve: Resolve) -> Iterator[Finding]:
    """By-products that the statute counts for the substance used, and that neither a result nor a row gives."""
    for line in {(one.rate.activity, one.rate.kind, one.rate.substance): one for one in reversed(own)}.values():
        rate, entry = line.rate, line.entries[0]
        if not rate.substance:
            continue
        kinds = [rate.kind, *(kind for kind in catalogue().kinds(rate.activity).rows if is_within(kind, rate.kind))]
        rows = group([replace(entry, method=None, kind=kind, substance=rate.substance) for kind in kinds])
        counted = (one.gas for row in rows for one in resolve(row.pattern).rates)
        given = {one.rate.gas for one in (*own, *kept) if _same_use(rate, one.rate)}
        if lacking := dict.fromkeys(gas for gas in counted if gas not in given):
            message = _(
                "The statute also counts {gases} from using {substance}, and the calculator gave none. Give its "
                "by-product rate, or enter the amount used as an ordinary row too: only what is lacking is added."
            ).format(gases=", ".join(lacking), substance=rate.substance)
            yield at_entry(entry, Level.WARNING, "method.lacks", message)


def _overlaps(own: Iterable[Line]) -> Iterator[Finding]:
    for first, second in combinations(own, 2):
        if first.rate.gas == second.rate.gas and _same_use(first.rate, second.rate):
            one, other = first.entries[0], second.entries[0]
            if _rivals(one, other):
                message = _(
                    "Two calculators give {gas} for this source, and both are counted. Are they for different lines?"
                )
                yield at_entry(other, Level.WARNING, "method.overlap", message.format(gas=first.rate.gas))


def _rivals(*entries: Entry) -> bool:
    """Different calculators, unless each gives its own part of the source."""
    names = {entry.method.name for entry in entries if entry.method}
    return len(names) > 1 and not all(name in methods() and methods()[name].part for name in names)
