"""The equipment register and the user's own GWPs, indexed and checked."""

from collections.abc import Iterable
from functools import cache

from msgspec.structs import replace

from santei.i18n import _
from santei.model.entry import Entry
from santei.model.finding import Finding, Level
from santei.model.leak import Asset, OwnGwp
from santei.model.text import fold, slashed
from santei.rules import refrigerants
from santei.rules.catalogue import catalogue
from santei.rules.factors import Factor
from santei.rules.refrigerants import Gwp

_SUSPICIOUS_RATIO = 2  # a rule of thumb: the two notices differ by a fifth at most


def refrigerant_name(text: str) -> str:
    """The name under which a refrigerant is reported. One that the catalogue lacks stays as written."""
    substance = catalogue().substances.get(text)
    return refrigerants.number_of(substance) if substance else text.strip()


class Register:
    def __init__(self, assets: Iterable[Asset]) -> None:
        self.findings: list[Finding] = []
        self._assets: dict[tuple[str, str], Asset] = {}
        for asset in assets:
            first = self._assets.setdefault((asset.site, fold(asset.number)), asset)
            if not asset.number.strip() or not asset.site:
                message = _("Give the machine its site and a number, so that fills and recoveries can name it.")
                self._report(asset, Level.WARNING, "asset.unnamed", message, "number" if asset.site else "site")
            elif first is not asset:
                message = _("Another machine of this site has the same number. Give each its own.")
                self._report(asset, Level.ERROR, "asset.doubled", message, "number")

    def __bool__(self) -> bool:
        return bool(self._assets)

    def of(self, entry: Entry) -> Asset | None:
        return self._assets.get((entry.site, fold(entry.asset))) if entry.asset.strip() else None

    def with_refrigerant(self, entry: Entry) -> Entry:
        """The machine's refrigerant is written into the row, since the other reports do not read the register."""
        asset = self.of(entry)
        return replace(entry, substance=asset.substance) if asset and asset.substance else entry

    def _report(self, asset: Asset, level: Level, code: str, message: str, field: str) -> None:
        where = slashed(_("Equipment register"), asset.site, asset.number or asset.name)
        self.findings.append(Finding(level, code, message, where, asset, field))


class Gwps:
    """The year's GWPs, with the user's own in place of the bundled ones."""

    def __init__(self, own: Iterable[OwnGwp], year: int) -> None:
        self.findings: list[Finding] = []
        self._bundled = cache(lambda name: refrigerants.gwp(name, year))
        self._own: dict[str, tuple[str, Gwp]] = {}
        for record in own:
            self._add(record, refrigerant_name(record.substance))

    def name_of(self, text: str) -> str:
        """As `refrigerant_name`, with one spelling for a refrigerant that only the user's list knows."""
        name = refrigerant_name(text)
        return self._own[fold(name)][0] if fold(name) in self._own else name

    def of(self, name: str) -> Gwp | None:
        return self._own[fold(name)][1] if fold(name) in self._own else self._bundled(name)

    def _add(self, record: OwnGwp, name: str) -> None:
        def report(level: Level, code: str, message: str, field: str) -> None:
            self.findings.append(Finding(level, code, message, f"GWP {name}".strip(), record, field))

        if not name or record.gwp is None or record.gwp < 0:
            message = _("Enter the refrigerant and its GWP (0 or more), or remove the row.")
            return report(Level.ERROR, "gwp.incomplete", message, "gwp" if name else "substance")
        if fold(name) in self._own:
            message = _("This refrigerant has been given a GWP twice. Remove one of the rows.")
            return report(Level.ERROR, "gwp.doubled", message, "substance")
        if not record.basis.strip():
            report(Level.WARNING, "gwp.basis", _("Say where this GWP comes from, such as the notice's date."), "basis")
        factor = Factor.of(f"GWP ({name})", record.gwp, "", record.basis or _("Entered by the user"))
        usual = self._bundled(name)
        if usual and not 1 / _SUSPICIOUS_RATIO < factor.value / usual.factor.value < _SUSPICIOUS_RATIO:
            message = _("This is far from Santei's value of {usual}. Check the digits.")
            report(Level.WARNING, "gwp.implausible", message.format(usual=usual.factor.text), "gwp")
        self._own[fold(name)] = name, Gwp(factor, _("Your own value"), confirmed=True)
        return None
