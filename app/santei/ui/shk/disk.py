"""The wizard of 様式第3, which only the 2011 edition has."""

from santei.i18n import _
from santei.ui.kit.binding import bind_shk
from santei.ui.kit.fields import TextField
from santei.ui.kit.form import Form
from santei.ui.kit.step import Step
from santei.ui.kit.widgets import Card
from santei.ui.kit.wizard import StepSpec, Wizard
from santei.ui.session import Session
from santei.ui.shk import documents, other_forms


def build(session: Session) -> Wizard:
    return other_forms.wizard(session, StepSpec("disk", _("What is on the disk"), _step), documents.disk_slip())


def _step(session: Session) -> Step:
    intro = _("Leave a field empty, and Santei fills it from the forms that you have made.")
    step = Step(session, _("What is on the disk"), intro, "other-forms")
    fields = [
        TextField(
            "contents",
            _("Recorded on the disk"),
            multiline=True,
            hint=_("With several disks, number them and list what each holds."),
        ),
        TextField("enclosures", _("Papers handed in with it"), multiline=True),
    ]
    step.add(Card()).add(Form(bind_shk(session).at("forms.disk"), fields))
    return step
