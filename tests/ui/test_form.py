import datetime
from decimal import Decimal

import pytest
from PySide6.QtWidgets import QRadioButton

from santei.model.entry import Entry
from santei.model.finding import Finding, Level
from santei.model.shk import CarbonStock, Credit
from santei.ui.kit.binding import local
from santei.ui.kit.dialogs import Dialog
from santei.ui.kit.fields import ChoiceField, DateField, NumberField, Option, TextField, YesNoField
from santei.ui.kit.form import Form
from support.window import Key, fill, focus, press, show, text_of, type_text


@pytest.fixture
def form(qtbot):
    return lambda record, *fields, **options: show(qtbot, Form(local(record), fields, **options))


def test_numbers_and_era_dates_are_stored_and_shown_tidily(form):
    page = form(Credit(), NumberField("tonnes", "量", unit="t"), DateField("date", "日付"))
    assert fill(page, "量", "１２３４．５").editor.text() == "1,234.5"
    assert fill(page, "日付", "R7.4.1").editor.text() == "2025/04/01"
    assert page.binding.get() == Credit(tonnes=Decimal("1234.5"), date=datetime.date(2025, 4, 1))


def test_a_refused_value_stays_in_its_box_and_the_message_names_the_value_in_force(form):
    page = form(Credit(tonnes=Decimal(7)), NumberField("tonnes", "量"), TextField("kind", "種類"))
    row = fill(page, "量", "約500")
    fill(page, "種類", "x")
    assert row.editor.text() == "約500"
    assert "値は「7」のままです" in text_of(page)
    fill(page, "量", "")
    assert page.binding.get().tonnes is None
    assert not row.message.isVisible()


def test_a_share_is_typed_in_per_cent(form):
    page = form(CarbonStock(), NumberField("carbon_share", "炭素", percent=True, maximum=100))
    fill(page, "炭素", "51％")
    fill(page, "炭素", "101")
    assert page.binding.get().carbon_share == Decimal("0.51")


def test_an_unanswered_question_shows_neither_answer_and_a_field_appears_when_it_applies(form):
    note = TextField("note", "備考", applies=lambda entry: entry.heat_recovery is False)
    page = form(Entry(), YesNoField("heat_recovery", "熱回収"), note)
    assert not any(choice.isChecked() for choice in page.findChildren(QRadioButton))
    assert not page.editor("note").isVisible()
    fill(page, "熱回収", False)
    assert page.editor("note").isVisible()


def test_two_choices_with_one_label_are_told_apart_in_the_list(form):
    page = form(Credit(), ChoiceField("kind", "種類", choices=[Option("a", "同名", "甲"), Option("b", "同名", "乙")]))
    focus(page.editor("kind"))
    type_text("同名")
    for key in (Key.Key_Down, Key.Key_Down, Key.Key_Return):
        press(key)
    assert page.binding.get().kind == "b"


def test_a_finding_appears_under_its_field_as_plain_text(form):
    finding = Finding(Level.ERROR, "kind", "<b>A&B</b> は不明", subject=Credit(), field="kind")
    page = form(Credit(), TextField("site", "事業所"), TextField("kind", "種類"), findings=lambda: [finding])
    assert "<b>A&B</b>" in page.rows["kind"].message.text()
    assert page.go_to_finding(finding)
    assert page.editor("kind").hasFocus()


def test_a_dialog_is_not_accepted_while_a_field_holds_what_it_refused(qtbot):
    dialog = Dialog(None, "量", accept="OK")
    dialog.add(Form(local(Credit()), [NumberField("tonnes", "量")]))
    show(qtbot, dialog)
    fill(dialog, "量", "1,00")
    dialog.accept_button.click()
    assert dialog.isVisible()


def test_a_long_text_keeps_its_lines_and_its_markup_as_text(form):
    page = form(Entry(note="<b>一</b>\n二"), TextField("note", "備考", multiline=True))
    assert page.editor("note").text() == "<b>一</b>\n二"
    fill(page, "備考", "三")
    assert page.binding.get().note == "三"
