"""Parts of a local government that file apart, such as its education board."""

from PySide6.QtWidgets import QWidget

from santei.i18n import _
from santei.model.bodies import renamed_body, with_body, without_body
from santei.model.text import fold
from santei.ui.kit import dialogs
from santei.ui.kit.widgets import Card, Live, button, clear, column, label, row
from santei.ui.session import Session

_NAME_WIDTH = 200


class BodiesCard(Live):
    def __init__(self, session: Session) -> None:
        super().__init__(session.changed)
        self.session = session
        intro = _(
            "An education board or a public enterprise can file its own reports. Add it here, then assign its sites. "
            "The municipal total still covers them all."
        )
        card = Card(_("Bodies that file apart"), intro)
        self._rows = column(card.add(QWidget()), spacing=6)
        self._shown: tuple[str, ...] = ()
        card.add(row(button(_("Add a body…"), self.add_body)))
        column(self).addWidget(card)

    def refresh(self) -> None:
        shown = (self.session.body, *self.session.project.bodies)
        if shown != self._shown:
            self._shown = shown
            clear(self._rows)
            for body in ("", *shown[1:]) if shown[1:] else ():
                self._rows.addWidget(line := self._row(body))
                line.show()

    def _row(self, body: str) -> QWidget:
        switch = button(_("Switch to it"), lambda: self.session.choose(body=body), "link")
        parts = [
            label(body_label(body), "strong"),
            label(_("(shown now)"), "muted") if body == self.session.body else switch,
        ]
        if body:
            parts.append(button(_("Rename…"), lambda: self.rename_body(body), "link"))
            parts.append(button(_("Remove…"), lambda: self.remove_body(body), "link"))
        parts[0].setMinimumWidth(_NAME_WIDTH)
        return row(*parts)

    def add_body(self) -> None:
        title = _("Add a body")
        if body := self._ask_name(title):
            self.session.edit(title, with_body(self.session.project, body))

    def rename_body(self, body: str) -> None:
        title, session = _("Rename a body"), self.session
        shown = session.body == body
        name = self._ask_name(title, body)
        if name and name != body and session.edit(title, renamed_body(session.project, body, name)) and shown:
            session.choose(body=name)

    def _ask_name(self, title: str, old: str = "") -> str | None:
        name = dialogs.ask_text(self, title, _("Its short name, such as 教育委員会 or 上下水道局"), old)
        if name and any(fold(name) == fold(other) for other in self.session.project.bodies if other != old):
            dialogs.warn(self, title, _("“{name}” is already in the list.").format(name=name))
            return None
        return name

    def remove_body(self, body: str) -> None:
        consequence = _(
            "Its sites and their entries go back to the main filer. "
            "Its own details, employees, credits and forms are removed for every year."
        )
        if dialogs.confirm(self, _("Remove “{name}”?").format(name=body), consequence):
            self.session.edit(_("Remove a body"), without_body(self.session.project, body))


def body_label(body: str) -> str:
    return body or _("Main filer")
