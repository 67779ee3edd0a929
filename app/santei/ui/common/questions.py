"""Which of these do you do? The answers keep the rest of the catalogue out of a small filer's way."""

from PySide6.QtWidgets import QButtonGroup, QCheckBox, QGridLayout, QHBoxLayout, QRadioButton, QWidget

from santei.engine.topics import SHK, Schemes
from santei.i18n import _, pgettext, sentences
from santei.model.finding import Finding
from santei.model.text import fold
from santei.rules.catalogue import Topic, catalogue
from santei.ui.common import topics
from santei.ui.kit.binding import bind_filer, bind_year
from santei.ui.kit.focus import reveal
from santei.ui.kit.step import Step
from santei.ui.kit.widgets import Badge, Banner, Card, button, column, label, no_mnemonic, row, search_box, show_choice
from santei.ui.kit.wizard import State, StepSpec
from santei.ui.session import Session

_KINDS_ACROSS = 4


def spec(schemes: Schemes = SHK) -> StepSpec:
    """Only topics that one of the `schemes` counts are asked."""
    return StepSpec(
        "questions",
        _("What you do"),
        lambda session: QuestionsStep(session, schemes),
        lambda session: State.TODO if topics.unanswered(session, schemes) else State.DONE,
        owns=lambda finding: finding.code.startswith("topics."),
    )


class Question(QWidget):
    def __init__(self, session: Session, topic: Topic) -> None:
        super().__init__()
        self.topic, self._answer = topic, bind_year(session).at("topics").key(topic.id)
        self.yes, self.no = QRadioButton(pgettext("field", "Yes")), QRadioButton(pgettext("field", "No"))
        self.badge, self._group = Badge(), QButtonGroup(self)
        words = QWidget()
        lines = column(words, spacing=3)
        lines.addWidget(label(topic.label, "strong"))
        lines.addWidget(label(topic.question, "muted"))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(14)
        layout.addWidget(words, 1)
        layout.addWidget(self.badge)
        for answer, choice in ((True, self.yes), (False, self.no)):
            choice.setAccessibleName(sentences(topic.question, choice.text()))
            self._group.addButton(choice, int(answer))
            layout.addWidget(choice)
        self._group.idClicked.connect(lambda answer: self._answer.set(topic.label, bool(answer)))

    def show_answer(self, used: bool) -> None:
        answer = self._answer.get()
        show_choice(self._group, True if used and answer is None else answer)
        if used and answer is False:
            self.badge.set(_("Its entries still count"), "warning")
        elif used:
            self.badge.set(_("Has entries"), "good")
        else:
            self.badge.set(_("Not answered") if answer is None else "", "plain")


class QuestionsStep(Step):
    def __init__(self, session: Session, schemes: Schemes = SHK) -> None:
        super().__init__(session, _("Which of these do you do?"), guide="shk")
        self._schemes, self._all_shown = schemes, False
        self._limit = self.add(Banner())
        self.kinds: dict[str, QCheckBox] = {}
        self._add_kinds()
        card = self.add(Card())
        self.search = card.add(search_box(_("Search by an everyday word, such as septic tank or dry ice")))
        self.search.textChanged.connect(self.invalidate)
        self.questions = {topic.id: card.add(Question(session, topic)) for topic in catalogue().topics.values()}
        self._no_match = card.add(label(role="muted"))
        self._rest = self.add(Card(_("Less likely for your facilities")))
        self._rest_names = self._rest.add(label(role="muted"))
        self.show_button = button(_("Show these questions"), self.show_all)
        self.none_button = button(_("We do none of these"), self.answer_rest)
        self._rest.add(row(self.none_button, self.show_button))
        self._hidden: list[Topic] = []

    def _add_kinds(self) -> None:
        card = self.add(Card(_("What kinds of facility do you have?")))
        grid = QGridLayout(card.add(QWidget()))
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        for number, kind in enumerate(catalogue().facility_types):
            self.kinds[kind.name] = box = QCheckBox(no_mnemonic(kind.label))
            box.clicked.connect(self._store_kinds)
            grid.addWidget(box, *divmod(number, _KINDS_ACROSS))

    def _store_kinds(self) -> None:
        ticked = tuple(name for name, box in self.kinds.items() if box.isChecked() and box.isEnabled())
        bind_filer(self.session).at("facility_types").set(_("Kind of facility"), ticked)

    def refresh(self) -> None:
        session = self.session
        asked, used = topics.asked(session, self._schemes), topics.in_use(session)
        likely = self._show_kinds() | {"*"}
        known = session.facts.topics.keys() | used
        first = [
            topic
            for topic in asked
            if self._all_shown or topic.id in topics.chosen(session) or likely & set(topic.facility_types)
        ]
        shown = self._matching(asked) if self.search.text().strip() else first
        for question in self.questions.values():
            question.setVisible(question.topic in shown)
            question.show_answer(question.topic.id in used)
        self._no_match.set("" if shown else _("No question matches. Try another word."))
        self._hidden = [] if self.search.text().strip() else [topic for topic in asked if topic not in first]
        self._show_rest([topic for topic in self._hidden if topic.id not in known])
        self._show_intro()
        limited = "shk" in self._schemes and session.calculator.edition(session.year).topics
        limit = _("For this year Santei calculates energy and agriculture only. Other sources are not in its figures.")
        self._limit.set(limit if limited else "", "warning")

    def _show_intro(self) -> None:
        """On a small screen the page can look finished while questions wait below."""
        left = len(topics.unanswered(self.session, self._schemes))
        more = _("Questions left, down to the foot of the page: {count}.").format(count=left) if left else ""
        self.intro_label.set(sentences(_("Only what you answer yes to is asked for on the pages that follow."), more))

    def _show_kinds(self) -> set[str]:
        """A kind that a site has is ticked for good."""
        project, body = self.session.project, self.session.body
        all_bodies = "municipal" in self._schemes
        of_sites = {site.facility_type for site in project.sites if all_bodies or site.body == body}
        kinds = of_sites | set(project.filer_of(body).facility_types)
        for name, box in self.kinds.items():
            box.setChecked(name in kinds)
            box.setEnabled(name not in of_sites)
        return kinds

    def _show_rest(self, left: list[Topic]) -> None:
        names = _(", ").join(topic.label for topic in left or self._hidden)
        text = _("Not answered yet: {names}") if left else _("Answered no: {names}")
        self._rest_names.setText(text.format(names=names))
        self.none_button.setVisible(bool(left))
        self._rest.setVisible(bool(self._hidden))

    def _matching(self, asked: list[Topic]) -> list[Topic]:
        text = self.search.text()
        found = {activity.topic for activity in catalogue().search(text)}
        return [topic for topic in asked if topic.id in found or fold(text) in fold(topic.label + topic.question)]

    def show_all(self) -> None:
        self._all_shown = True
        self.invalidate()

    def answer_rest(self) -> None:
        answers = {topic.id: False for topic in self._hidden} | self.session.facts.topics
        bind_year(self.session).at("topics").set(self.none_button.text(), answers)

    def go_to(self, finding: Finding) -> bool:
        question = self.questions.get(finding.field)
        if question is None:
            return False
        self.search.clear()
        if question.isHidden():
            self.show_all()
        reveal(question.yes)
        return True
