"""The fields that a filer and a site have in common: address, industry and contact."""

from typing import Any

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from santei.engine.filer_checks import LABELS, minister_problem
from santei.i18n import _, pick
from santei.model import codes
from santei.model.filer import Filer, Industry, Site
from santei.model.finding import SanteiError
from santei.rules import industries, offices
from santei.store.atomic import write_atomically
from santei.ui.kit import dialogs
from santei.ui.kit.fields import ChoiceField, Field, Option, TextField
from santei.ui.kit.widgets import button

_LARGEST_LIST = 20_000_000  # bytes; e-Stat's file with all its explanations is a few megabytes


def text_field(path: str, **options: Any) -> TextField:
    """A field that the checks call by the same name."""
    return TextField(path, _(LABELS[path]), **options)


def code_field(path: str, label: str, code: codes.Code, **options: Any) -> TextField:
    return TextField(
        path, label, clean=code.clean, check=lambda text, _record: code.problem(text), width=code.length + 4, **options
    )


def address_fields(required: bool) -> list[Field]:
    prefectures = [
        Option(each.name, detail=pick("", each.name_en), aliases=(each.name_en,)) for each in offices.prefectures()
    ]
    return [
        code_field("address.postal_code", _(LABELS["address.postal_code"]), codes.POSTAL_CODE, required=required),
        ChoiceField(
            "address.prefecture", _(LABELS["address.prefecture"]), choices=prefectures, required=required, width=17
        ),
        text_field("address.city", required=required),
        text_field("address.street", required=required),
        text_field("address.kana", required=required),
    ]


def contact_fields(required: bool) -> list[Field]:
    return [
        TextField("contact.department", _("Contact's department")),
        text_field("contact.name", required=required),
        TextField("contact.kana", _("Contact's name in kana")),
        text_field("contact.phone", required=required, width=20),
    ]


def industry_fields(required: bool) -> list[Field]:
    def chosen(record: Filer | Site) -> bool:
        return required or record.industry != Industry()

    return [
        ChoiceField(
            "industry.code",
            _(LABELS["industry.code"]),
            hint=_("Search by an everyday word, such as town hall, dairy or sewage, or type any four-digit code."),
            required=required,
            choices=lambda _record: map(_option, industries.known().values()),
            search=lambda text, _record: map(_option, industries.search(text)),
            free=True,
            check=lambda text, _record: _code_problem(text),
            put=_with_industry,
        ),
        text_field("industry.name", required=required, applies=chosen),
        ChoiceField(
            "industry.minister",
            _(LABELS["industry.minister"]),
            hint=_("Santei only suggests one. Check it against your last report, or ask the ministry."),
            required=required,
            choices=offices.ministers(),
            free=True,
            check=lambda text, _record: minister_problem(text),
            applies=chosen,
            width=24,
        ),
    ]


def _option(listed: industries.Listed) -> Option:
    industry = listed.industry
    detail = pick(" ".join(listed.keywords), listed.name_en)
    return Option(industry.code, f"{industry.code} {industry.name}", detail, (industry.name,))


def _code_problem(text: str) -> str | None:
    if codes.INDUSTRY_CODE.problem(codes.INDUSTRY_CODE.clean(text)):
        return _("Choose an industry from the list, or type its four-digit code.")
    return None


def _with_industry(record: Filer | Site, text: str) -> Filer | Site:
    code = codes.INDUSTRY_CODE.clean(text)
    if code and code == record.industry.code:
        return record
    unlisted = Industry(code, minister=industries.suggested_minister(code))
    return replace(record, industry=industries.find(code) or unlisted)


def full_list_button() -> QWidget:
    made = button(_("Load the full industry classification (e-Stat CSV)…"), role="link")
    made.clicked.connect(lambda: load_full_list(made))
    return made


def load_full_list(parent: QWidget) -> None:
    title = _("Industry classification")
    path = dialogs.open_file(parent, title, "CSV (*.csv)")
    if path is None:
        return
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_LIST)
        count = len(industries.read_full_list(data))
        write_atomically(industries.full_list_path(), data)
    except OSError:
        message = _("{name} cannot be read. Close it in other programs and try again.")
        dialogs.warn(parent, title, message.format(name=path.name))
    except SanteiError as error:
        dialogs.warn(parent, path.name, str(error))
    else:
        message = _("{count:,} industries can now be searched, in every project on this computer.")
        dialogs.inform(parent, title, message.format(count=count))
