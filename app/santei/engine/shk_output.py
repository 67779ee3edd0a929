"""The SHK result as the command line gives it."""

from typing import Any

from santei.engine.result import ZERO
from santei.engine.shk_result import Figures, ShkResult
from santei.i18n import _
from santei.model.text import grouped, plain
from santei.rules import categories


def _figures(figures: Figures) -> dict[str, Any]:
    before = {} if figures.before_allocation is None else {"before_allocation_tco2e": plain(figures.before_allocation)}
    return {
        "crude_oil_kl": plain(figures.crude_oil_kl),
        "tco2e": {key: plain(value) for key, value in figures.tco2e.items()},
        "must_report": figures.must_report,
        "reported": figures.reported,
        **before,
    }


def to_json(result: ShkResult) -> dict[str, Any]:
    return {
        "year": result.year,
        **_figures(result.filer),
        "adjusted_tco2e": plain(result.adjusted_tco2e),
        "deadline": result.deadline.isoformat(),
        "sites": {name: _figures(figures) for name, figures in result.sites.items()},
    }


def summary(result: ShkResult) -> list[tuple[str, str]]:
    filer = result.filer
    rows = [(_("Crude oil equivalent"), f"{grouped(filer.crude_oil_kl, 3)} kL")]
    lines = [(key, filer.tco2e[key]) for key in categories.SHK if key in result.inventory.totals]
    energy = [value for key, value in lines if categories.DUTY_OF[key] == "energy"]
    if energy and not result.inventory.edition.feature("energy_split"):  # one cell, cut once
        lines[: len(energy)] = [("energy", sum(energy, ZERO))]
    for key, value in lines:
        duty = filer.duties[categories.DUTY_OF.get(key, key)]
        reported = _("reported as {tonnes:,}").format(tonnes=int(value)) if duty.due else _("no duty")
        rows.append((categories.label(key), f"{grouped(value, 6)} t-CO2 ({reported})"))
    rows.append((_("Adjusted total"), f"{grouped(result.adjusted_tco2e, 6)} t-CO2"))
    due = _(", ").join(map(categories.label, filer.must_report))
    return [*rows, (_("Report due for"), due or _("no gas"))]
