"""The wizard of 様式第1の2: which figures should not be published, and why."""

from functools import partial

from PySide6.QtWidgets import QWidget

from santei.forms import shk_withholding
from santei.i18n import _
from santei.model.shk_forms import Withholding
from santei.ui.kit.binding import bind_shk
from santei.ui.kit.fields import ChoiceField, Field, Option, TextField
from santei.ui.kit.focus import commit_typing
from santei.ui.kit.form import Form
from santei.ui.kit.step import Step
from santei.ui.kit.widgets import Banner, Card, button, clear, column, row
from santei.ui.kit.wizard import Wizard
from santei.ui.session import Session
from santei.ui.shk import documents, other_forms, progress
from santei.ui.shk.other_forms import findings_about, scope_options


def build(session: Session) -> Wizard:
    step = other_forms.spec(
        "requests",
        _("Figures to withhold"),
        RequestsStep,
        Withholding,
        lambda session: bool(documents.details(session).withholdings),
    )
    return other_forms.wizard(session, step, documents.withholding())


class RequestsStep(Step):
    def __init__(self, session: Session) -> None:
        intro = _(
            "Reported figures are published. If one would harm your rights, competitive position or other legitimate "
            "interests, ask for it to be withheld. The minister decides; the figure is still reported."
        )
        super().__init__(session, _("Figures to withhold"), intro, "other-forms")
        self._requests = bind_shk(session).at("forms.withholdings")
        self._empty = self.add(Banner())
        self._cards = column(self.add(QWidget()))
        self.forms: list[Form] = []
        self.add_button = button(_("Add a figure"), self.add_request, "primary")
        self.add(row(self.add_button))

    def refresh(self) -> None:
        count = len(self._requests.get())
        if count != len(self.forms):
            clear(self._cards)
            self.forms = []
            for number in range(count):
                self._cards.addWidget(card := self._card(number))
                card.show()
        due = bool(progress.result(self.session).filer.must_report)
        self.add_button.setEnabled(due)
        self._empty.set("" if due else _("No gas is to be reported, so there is nothing to withhold."))

    def _card(self, number: int) -> Card:
        card = Card(_("Request {number}").format(number=number + 1))
        findings = partial(findings_about, self.session, Withholding)
        self.forms.append(card.add(Form(self._requests.key(number), self._fields(), findings)))
        card.add(row(None, button(_("Remove this request"), partial(self.remove_request, number), "link")))
        return card

    def _fields(self) -> list[Field]:
        session = self.session

        def items(request: Withholding) -> list[Option]:
            return [
                Option(*item)
                for item in shk_withholding.choices(session.project, progress.result(session), request.site)
            ]

        return [
            ChoiceField("site", _("Whose figure"), choices=lambda _request: scope_options(session)),
            ChoiceField("item", _("Which figure"), choices=items, required=True),
            TextField("reason", _("Why it would do harm"), multiline=True, required=True),
            TextField("facts", _("The facts behind that"), multiline=True, required=True),
        ]

    def add_request(self) -> None:
        commit_typing()
        if self._requests.set(self.add_button.text(), (*self._requests.get(), Withholding())):
            self.forms[-1].editor("item").setFocus()

    def remove_request(self, number: int) -> None:
        commit_typing()
        requests = self._requests.get()
        self._requests.set(_("Remove this request"), requests[:number] + requests[number + 1 :])
