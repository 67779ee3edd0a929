"""What the checks found, each with a way to its place, and for a warning a way to accept it with a reason."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from santei.engine import answers
from santei.i18n import _, pgettext
from santei.model.finding import Finding, Level, SanteiError
from santei.ui.kit import dialogs
from santei.ui.kit.step import Step
from santei.ui.kit.widgets import Badge, Banner, Card, Live, button, clear, column, label
from santei.ui.kit.wizard import Findings, State, StepSpec, state_of
from santei.ui.session import Session

_BATCH = 30


def level_name(level: Level) -> str:
    names = (pgettext("level", "Error"), pgettext("level", "Warning"), pgettext("level", "Note"))
    return dict(zip(Level, names, strict=True))[level]


def summary(findings: Iterable[Finding]) -> tuple[str, str]:
    """A sentence on how things stand, and its tone."""
    levels = [finding.level for finding in findings]
    errors, warnings = levels.count(Level.ERROR), levels.count(Level.WARNING)
    if errors:
        message = _("Errors: {errors}. Warnings: {warnings}. Until the errors are mended, reports print as drafts.")
        return message.format(errors=f"{errors:,}", warnings=f"{warnings:,}"), Level.ERROR
    if warnings:
        message = _("No errors. Warnings: {warnings}. Mend each one, or accept it with a reason.")
        return message.format(warnings=f"{warnings:,}"), Level.WARNING
    return _("The checks found no errors and no warnings."), "good"


class FindingsList(Live):
    def __init__(self, session: Session, findings: Callable[[], Iterable[Finding]], quiet: bool = False) -> None:
        """A `quiet` list has no summary, and so takes no room while there is nothing to say."""
        super().__init__(session.changed)
        self.session, self._source, self._quiet = session, findings, quiet
        self.findings: list[Finding] = []
        self._limit = _BATCH
        self.banner, self._more = Banner(), button(_("Show more"), self._show_more)
        self._cards = QVBoxLayout()
        self._cards.setSpacing(8)
        layout = column(self)
        layout.addWidget(self.banner)
        layout.addLayout(self._cards)
        layout.addWidget(self._more)
        self._more.hide()

    def refresh(self) -> None:
        try:
            found = answers.apply(self._source(), self.session.facts.answers)
        except SanteiError as error:
            found = [Finding(Level.ERROR, "failed", str(error))]
        found.sort(key=lambda finding: list(Level).index(finding.level))
        if not self._quiet:
            self.banner.set(*summary(found))
        if found != self.findings:
            self.findings = found
            self._fill()

    def answer(self, finding: Finding) -> None:
        prompt = f"{finding.message}\n\n{_('Say why this is right as it is. The reason is kept with the project.')}"
        reason = dialogs.ask_text(self, _("Accept with a reason"), prompt, finding.answer)
        if reason is not None:
            self._store(finding, reason)

    def _store(self, finding: Finding, reason: str) -> None:
        project = answers.answer(self.session.project, self.session.year, finding, reason)
        self.session.edit(_("Reason for a warning"), project)

    def _show_more(self) -> None:
        self._limit += _BATCH
        self._fill()

    def _fill(self) -> None:
        clear(self._cards)
        for finding in self.findings[: self._limit]:
            self._cards.addWidget(card := self._card(finding))
            card.show()  # at once, or the first paint finds no room made for it
        left = len(self.findings) - self._limit
        self._more.setText(_("Show more ({count} left)").format(count=f"{left:,}"))
        self._more.setVisible(left > 0)

    def _card(self, finding: Finding) -> QWidget:
        card, line, words = Card(), QHBoxLayout(), QVBoxLayout()
        card.setAccessibleName(f"{level_name(finding.level)} {finding.where} {finding.message}")
        card.body.setContentsMargins(14, 10, 14, 10)
        card.body.addLayout(line)
        badge = Badge(_("Accepted"), "good") if finding.answer else Badge(level_name(finding.level), finding.level)
        badge.setMinimumWidth(68)
        badge.setAlignment(Qt.AlignmentFlag.AlignCenter)
        line.addWidget(badge)
        line.addLayout(words, 1)
        words.setSpacing(5)
        reason = finding.answer and _("Reason: {reason}").format(reason=finding.answer)
        for text, role in ((finding.message, ""), (finding.where, "small"), (reason, "small")):
            if text:
                words.addWidget(label(text, role))
        if finding.answer:
            line.addWidget(button(_("Take the reason back"), lambda: self._store(finding, ""), "link"))
        elif finding.level is Level.WARNING:
            line.addWidget(button(_("Accept with a reason"), lambda: self.answer(finding), "link"))
        if finding.subject is not None or finding.field:
            line.addWidget(button(_("Go there"), lambda: self.session.go_to(finding)))
        return card


class ChecksStep(Step):
    def __init__(self, session: Session, findings: Callable[[], Iterable[Finding]], guide: str = "checks") -> None:
        intro = _("An error means that a figure cannot be trusted. A warning is worth a second look.")
        super().__init__(session, pgettext("step", "Checks"), intro, guide)
        self.list = self.add(FindingsList(session, findings))


def checks_spec(findings: Findings, begun: Callable[[Session], bool]) -> StepSpec:
    """A report that has not been `begun` is unfinished, whatever its checks say."""
    return StepSpec(
        "checks",
        pgettext("step", "Checks"),
        lambda session: ChecksStep(session, lambda: findings(session)),
        lambda session: state_of(findings(session)) if begun(session) else State.TODO,
    )
