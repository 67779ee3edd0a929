"""A page with a title, a line of introduction and a topic in the guide."""

from typing import TypeVar

from PySide6.QtWidgets import QVBoxLayout, QWidget

from santei.model.finding import Finding, Level, SanteiError
from santei.ui.kit.widgets import Banner, Live, column, label, scrolling
from santei.ui.session import Session

W = TypeVar("W", bound=QWidget)


class Step(Live):
    def __init__(self, session: Session, title: str, intro: str = "", guide: str = "", scroll: bool = True) -> None:
        super().__init__(session.changed)
        self.session, self.title, self.guide = session, title, guide
        self.setAccessibleName(title)
        self.title_label, self.intro_label = label(title, "title"), label(role="muted")
        self._failure = Banner()
        content = QWidget()
        self._outer = QVBoxLayout(content)
        self._outer.setContentsMargins(28, 20, 28, 14)
        self._outer.setSpacing(8)
        for widget in (self.title_label, self.intro_label, self._failure):
            self._outer.addWidget(widget)
        self.intro_label.set(intro)
        self.body = QVBoxLayout()
        self.body.setSpacing(14)
        self._outer.addSpacing(6)
        self._outer.addLayout(self.body)
        self._outer.addStretch(1)
        column(self).addWidget(scrolling(content) if scroll else content)

    def add(self, widget: W, stretch: int = 0) -> W:
        """A widget with `stretch` takes the height that is left."""
        self.body.addWidget(widget, stretch)
        if stretch:
            self._outer.setStretchFactor(self.body, 1)
            self._outer.setStretch(self._outer.count() - 1, 0)
        return widget

    def catch_up(self) -> None:
        if not self._stale:
            return
        try:
            super().catch_up()
            self._failure.set("")
        except SanteiError as error:
            self._failure.set(str(error), Level.ERROR)

    def go_to(self, finding: Finding) -> bool:
        """Put the cursor where a finding points, if that is on this page."""
        finders = (getattr(child, "go_to_finding", None) for child in self.findChildren(Live))
        return any(find(finding) for find in finders if find)
