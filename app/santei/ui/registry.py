"""Every page and tool of the window. Each imports its code when first used, by a statement that PyInstaller sees.

A report has a `@card` that gives its status and a `@page` under the same key. A `@tool` is listed on the home page
and in the Tools menu; it returns the page to show, or None if it ran a dialog.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from santei.i18n import N_
from santei.ui.session import Session

if TYPE_CHECKING:
    from santei.ui.kit.status import ReportStatus

Opener = Callable[[Session, QWidget], QWidget | None]
Status = Callable[[Session], "ReportStatus"]


@dataclass(frozen=True)
class Report:
    key: str
    title: str
    law: str
    status: Status


@dataclass(frozen=True)
class Tool:
    key: str
    title: str
    detail: str
    needs_project: bool


PAGES: dict[str, Opener] = {}
REPORTS: list[Report] = []
TOOLS: list[Tool] = []


def page(key: str) -> Callable[[Opener], Opener]:
    return lambda opener: PAGES.setdefault(key, opener)


def card(key: str, title: str, law: str) -> Callable[[Status], Status]:
    def register(status: Status) -> Status:
        REPORTS.append(Report(key, title, law, status))
        return status

    return register


def tool(key: str, title: str, detail: str, needs_project: bool = True) -> Callable[[Opener], Opener]:
    TOOLS.append(Tool(key, title, detail, needs_project))
    return page(key)


@page("home")
def _home(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.home import HomePage

    return HomePage(session, REPORTS, TOOLS)


@page("ledger")
def _ledger(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.ledger import LedgerPage

    return LedgerPage(session)


@page("sites")
def _sites(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.common.sites import SitesStep

    return SitesStep(session)


@card("shk", N_("Greenhouse-gas report (SHK)"), N_("Global Warming Act, art. 26"))
def _shk_status(session: Session) -> "ReportStatus":
    from santei.ui.shk.status import status

    return status(session)


@page("shk")
def _shk(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.shk.wizard import build

    return build(session)


@page("shk-withholding")
def _shk_withholding(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.shk.withholding import build

    return build(session)


@page("shk-information")
def _shk_information(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.shk.information import build

    return build(session)


@page("shk-disk")
def _shk_disk(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.shk.disk import build

    return build(session)


@card("leak", N_("Refrigerant leak report"), N_("Fluorocarbons Act, art. 19"))
def _leak_status(session: Session) -> "ReportStatus":
    from santei.ui.leak.status import status

    return status(session)


@page("leak")
def _leak(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.leak.wizard import build

    return build(session)


@card("municipal", N_("Municipal total (事務事業編)"), N_("Global Warming Act, art. 21"))
def _municipal_status(session: Session) -> "ReportStatus":
    from santei.ui.municipal.status import status

    return status(session)


@page("municipal")
def _municipal(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.municipal.wizard import build

    return build(session)


@card("energy", N_("Energy sheet"), N_("For the periodic report under the Energy Conservation Act"))
def _energy_status(session: Session) -> "ReportStatus":
    from santei.ui.energy.status import status

    return status(session)


@page("energy")
def _energy(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.energy.wizard import build

    return build(session)


@tool("import", N_("Import spreadsheets"), N_("Take the departments' files as they are."))
def _import(session: Session, parent: QWidget) -> None:
    from santei.ui.importing.tool import open_tool

    open_tool(session, parent)


@page("import-pasted")
def _import_pasted(session: Session, parent: QWidget) -> None:
    from santei.ui.importing.tool import import_files

    import_files(session, parent, [], pasted=True)


@tool("collect", N_("Hand out and collect"), N_("A workbook for each department, and who has answered."))
def _collect(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.exchange.collect import CollectPage

    return CollectPage(session)


@tool("suppliers", N_("Supplier factors"), N_("Load the ministry's tables for electricity, gas and heat."))
def _suppliers(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.exchange.suppliers import SuppliersPage

    return SuppliersPage(session)


@tool("export", N_("Export to Excel"), N_("Results, entries and a sheet to type into EEGS."))
def _export(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.exchange.export import ExportPage

    return ExportPage(session)


@tool("next-year", N_("Start the next year"), N_("Carry sites and activities forward, with empty amounts."))
def _next_year(session: Session, parent: QWidget) -> None:
    from santei.ui.next_year import open_tool

    open_tool(session, parent)


@tool("methods", N_("A plant's own methods"), N_("Calculators for metals and F-gases, in place of statutory factors."))
def _methods(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.methods.runs import RunsStep

    return RunsStep(session)


@tool("quality", N_("Uncertainty and completeness"), N_("Assess the figures, and say why a source has none."))
def _quality(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.methods.quality import QualityStep

    return QualityStep(session)


@tool("ods", N_("Estimates of ozone-depleting substances"), N_("CFCs and HCFCs by prefecture."), needs_project=False)
def _ods(session: Session, parent: QWidget) -> QWidget:
    from santei.ui.ods.tool import open_tool

    return open_tool(session, parent)
