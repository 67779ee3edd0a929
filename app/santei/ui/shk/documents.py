"""What the SHK wizards print, and the checks of each paper."""

from dataclasses import replace

from santei.engine.shk_cells import OLD_FORM
from santei.forms import shk_disk_slip, shk_information, shk_report, shk_withholding, statement
from santei.i18n import _
from santei.model.finding import Finding, SanteiError
from santei.model.shk_forms import FormDetails
from santei.ui.kit.preview import Document, uncompared_notice
from santei.ui.session import Session
from santei.ui.shk import progress


def details(session: Session) -> FormDetails:
    return session.project.shk(session.year, session.body).forms


def has_information(session: Session) -> bool:
    return any(sheet.filled for sheet in details(session).information)


def form_findings(session: Session) -> list[Finding]:
    """Those of 様式第1 and of the forms that go with it."""

    def check() -> list[Finding]:
        papers = (shk_report, shk_withholding, shk_information) if progress.form_edition(session) else ()
        return [finding for paper in papers for finding in paper.check(session.project, progress.result(session))]

    return session.memo(form_findings, check)


def _form(session: Session) -> str | None:
    try:
        return progress.form_edition(session)
    except SanteiError:
        return None


def withholding() -> Document:
    return Document(
        _("様式第1の2: request to withhold"), shk_withholding.render, notice=uncompared_notice(), attached=True
    )


def information() -> Document:
    return Document(
        _("様式第2: further information"), shk_information.render, notice=uncompared_notice(), attached=True
    )


def disk_slip() -> Document:
    return Document(_("様式第3: disk slip"), shk_disk_slip.render)


def report_set() -> list[Document]:
    """The report with the other forms that are in use, and the calculation statement."""
    no_form = _("Santei has no SHK form for this year. Copy the figures of this statement to the ministry's form.")
    kept = _("The statement is not handed in. Keep it for an audit, or for your successor.")
    report, evidence = _("様式第1: the report"), _("Calculation statement")
    return [
        Document(report, shk_report.render, lambda session: _form(session) == OLD_FORM),
        Document(report, shk_report.render, lambda session: _form(session) not in ("", OLD_FORM), uncompared_notice()),
        replace(withholding(), applies=lambda session: bool(_form(session) and details(session).withholdings)),
        replace(information(), applies=lambda session: bool(_form(session)) and has_information(session)),
        replace(disk_slip(), applies=lambda session: _form(session) == OLD_FORM),
        Document(evidence, statement.render, lambda session: bool(_form(session)), kept),
        Document(evidence, statement.render, lambda session: _form(session) == "", no_form),
    ]
