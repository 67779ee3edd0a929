"""The last page of a report: see it, save it as PDF, print it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from santei.i18n import _, pgettext
from santei.model.finding import Finding, Level
from santei.ui.kit import dialogs, saving
from santei.ui.kit.findings import FindingsList
from santei.ui.kit.pdf_view import FIT_PAGE, FIT_WIDTH, PdfView, print_pdf
from santei.ui.kit.step import Step
from santei.ui.kit.tasks import Background
from santei.ui.kit.widgets import Banner, button, column, label, row, scrolling
from santei.ui.kit.wizard import StepSpec, Wizard
from santei.ui.session import Session

if TYPE_CHECKING:
    from santei.engine.calculator import Calculator
    from santei.forms.document import Printout

_CONTROLS_WIDTH = 280
_ZOOMS = (0.75, 1.0, 1.5, 2.0)


@dataclass(frozen=True)
class Document:
    title: str
    render: "Callable[[Calculator, int, str], Printout]"  # runs on another thread
    applies: Callable[[Session], bool] = lambda session: True
    notice: str = ""  # shown beside the pages: what the reader should know about this layout
    attached: bool = False  # it is handed in with the first document


class PreviewStep(Step):
    def __init__(
        self,
        session: Session,
        documents: Sequence[Document],
        guide: str = "printing",
        report: str = "",
        intro: str = "",
    ) -> None:
        """With `report` (shk, leak, municipal or energy) the page also offers to mark the report as filed."""
        super().__init__(session, pgettext("step", "Preview and print"), intro, guide, scroll=False)
        self.documents, self._report = list(documents), report
        self._offered: list[Document] = []
        self._printout: Printout | None = None
        self._job = Background(self)
        self._job.finished.connect(self._show)
        self._job.failed.connect(self._fail)
        self.view = PdfView()
        self.view.verticalScrollBar().valueChanged.connect(self._count_pages)
        desk = self.add(QWidget(), 1)
        sides = QHBoxLayout(desk)
        sides.setContentsMargins(0, 0, 0, 0)
        sides.setSpacing(16)
        sides.addWidget(self.view, 1)
        sides.addWidget(self._controls())
        self.body.setSpacing(8)
        self.setFocusProxy(self.view)
        if report:
            from santei.ui.safety.filing import FilingPanel

            self.add(FilingPanel(session, report))

    def _controls(self) -> QWidget:
        """They stand beside the pages, since a small screen has width to spare but no height."""
        self.chooser, self.zoom, self._pages = QComboBox(), QComboBox(), label(role="muted", wrap=False)
        self.chooser.setAccessibleName(_("Document"))
        self.chooser.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.chooser.currentIndexChanged.connect(self._render)
        self.zoom.setAccessibleName(_("Zoom"))
        for text, zoom in ((_("Page width"), FIT_WIDTH), (_("Whole page"), FIT_PAGE)):
            self.zoom.addItem(text, zoom)
        for zoom in _ZOOMS:
            self.zoom.addItem(f"{zoom:.0%}", zoom)
        self.zoom.activated.connect(lambda: self.view.set_zoom(self.zoom.currentData()))
        self.banner, self._notice, panel = Banner(), label(role="small"), QWidget()
        self._attached = Banner()
        self._findings_button = button(_("Show the findings"), self.show_findings, "link")
        self._buttons = QVBoxLayout()
        self.print_button = self.add_button(_("Print…"), self.print, "primary")
        self.save_button = self.add_button(_("Save as PDF…"), self.save_pdf)
        layout = column(panel, spacing=8)
        layout.addWidget(self.chooser)
        layout.addWidget(row(self.zoom, None, self._pages))
        layout.addLayout(self._buttons)
        for widget in (self.banner, self._attached, self._findings_button, self.intro_label, self._notice):
            layout.addWidget(widget)
        layout.addStretch()
        self.intro_label.setProperty("role", "small")
        area = scrolling(panel)
        area.setFixedWidth(_CONTROLS_WIDTH)
        return area

    def add_button(self, text: str, action: Callable[[], object], role: str = "") -> QPushButton:
        made = button(text, action, role)
        made.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._buttons.addWidget(made)
        return made

    def refresh(self) -> None:
        offered = [document for document in self.documents if document.applies(self.session)]
        if offered != self._offered:
            chosen, self._offered = self.chooser.currentText(), offered
            self.chooser.blockSignals(True)
            self.chooser.clear()
            self.chooser.addItems([document.title for document in offered])
            self.chooser.setCurrentText(chosen)
            self.chooser.blockSignals(False)
        self.chooser.setVisible(len(offered) > 1)
        names = _(", ").join(document.title for document in offered[1:] if document.attached)
        message = _("To be handed in with it: {names}. Choose each in the list above, and print or save it too.")
        self._attached.set(message.format(names=names) if names else "")
        self._render()

    def printout(self) -> "Printout | None":
        """The chosen document as of the latest edit, waiting for it if need be."""
        self.catch_up()
        self._job.wait(self, _("Preparing the pages"))
        return self._printout

    def save_pdf(self) -> None:
        if (printout := self.printout()) is not None:
            body = "" if self._report == "municipal" else self.session.body
            name = file_name(printout.title, self.session.year, printout.draft, body)
            saving.save(self, self.session, _("Save as PDF…"), name, saving.PDF, lambda _progress: printout.pdf)

    def print(self) -> None:
        if (printout := self.printout()) is not None:
            print_pdf(self, printout.title, printout.pdf)

    def lists(self, finding: Finding) -> bool:
        return True

    def show_findings(self) -> None:
        findings = [*filter(self.lists, self._printout.findings)] if self._printout else []
        dialog = dialogs.Dialog(self, pgettext("step", "Checks"))
        dialog.add(scrolling(FindingsList(self.session, lambda: findings)), 1)
        self.session.place_requested.connect(dialog.accept)
        dialog.fit(900, 560)
        dialog.run()

    def _render(self) -> None:
        self._fail(_("Preparing the pages") + "…" if self._offered else _("There is nothing to print for this year."))
        if not self._offered:
            return
        document, session = self._offered[self.chooser.currentIndex()], self.session
        project, year, body = session.project, session.year, session.body
        self._notice.set(document.notice)

        def work() -> "Printout":
            from santei.engine.calculator import Calculator

            return document.render(Calculator(project), year, body)

        self._job.start(work)

    def _show(self, printout: "Printout") -> None:
        if not self._offered:
            return
        self._printout = printout
        self.view.show_pdf(printout.pdf)
        levels = [finding.level for finding in printout.findings]
        if printout.draft:
            message = _("This is a draft: errors outstanding: {count}. Every page says so, and it cannot be filed.")
            self.banner.set(message.format(count=f"{levels.count(Level.ERROR):,}"), Level.ERROR)
        elif warnings := levels.count(Level.WARNING):
            self.banner.set(_("Warnings to look at before filing: {count}.").format(count=warnings), Level.WARNING)
        self._count_pages()

    def _fail(self, message: str) -> None:
        self._printout = None
        self.banner.set("")
        self.view.show_pdf(None, message)
        self._count_pages()

    def _count_pages(self) -> None:
        count = self.view.page_count
        self._pages.set(_("Page {page} of {count}").format(page=self.view.current_page(), count=count) if count else "")
        self._findings_button.setVisible(bool(self._printout and self._printout.findings))
        for made in (self.save_button, self.print_button):
            made.setEnabled(bool(count))


def preview_spec(build: Callable[[Session], PreviewStep]) -> StepSpec:
    return StepSpec("preview", pgettext("step", "Preview and print"), build)


def uncompared_notice() -> str:
    return _("This layout has every item that the law asks for, but has not been compared with the ministry's sheet.")


def file_name(title: str, year: int, draft: bool, body: str = "") -> str:
    """A title that names its year is followed by a subtitle, which would make the name too long."""
    stem = title.partition("　")[0] if f"{year}年度" in title else f"{title}_{year}年度"
    return "_".join(filter(None, (stem, body, "下書き" if draft else ""))) + ".pdf"


def find_preview(page: QWidget | None) -> PreviewStep | None:
    """Turn to the preview of a page, if it has one. A wizard's is among its last steps."""
    if isinstance(page, Wizard):
        for key in (page.current_key, *reversed(page.shown_keys())):
            if key and isinstance(step := page.page(key), PreviewStep):
                page.show_step(key)
                return step
    return page if isinstance(page, PreviewStep) else None
