from decimal import Decimal

import pytest
from msgspec.structs import replace

from santei.model.entry import Entry
from santei.model.filer import Filer
from santei.samples import farm
from santei.ui.kit import dialogs
from santei.ui.safety.filed import FiledDialog
from santei.ui.safety.filing import FilingPanel
from santei.ui.session import Session
from support import pdf
from support.filers import everything


@pytest.fixture
def session(qapp, monkeypatch):
    monkeypatch.setattr(dialogs, "warn", lambda _parent, _title, text: pytest.fail(text))
    run = dialogs.Dialog.run
    monkeypatch.setattr(dialogs.Dialog, "run", lambda dialog: type(dialog) is dialogs.Dialog or run(dialog))
    return Session(farm.build())


def panel_of(qtbot, session, report):
    panel = FilingPanel(session, report)
    qtbot.addWidget(panel)
    panel.show()
    return panel


def test_a_correction_shows_beside_what_was_filed_and_the_filed_pdf_stays(qtbot, session, monkeypatch, tmp_path):
    panel = panel_of(qtbot, session, "shk")
    panel.mark_button.click()
    assert "変わった数値はありません" in panel.banner.text()
    [filing] = session.project.filings

    # Fiscal 2010: 0.11 t of CH4 for each dairy cow, times 21, so 100 more add 231 t.
    cows = Entry(session.project.sites[0].name, "家畜の飼養", Decimal(100), "頭", session.year, kind="乳用牛")
    session.edit("追加", replace(session.project, entries=(cows,)))
    assert "件あります" in panel.banner.text()
    dialog = FiledDialog(panel, session, "shk")
    assert dialog.since.texts()[0][-3:] == ["5,829", "6,060", "+231"]

    monkeypatch.setattr(dialogs, "save_file", lambda *_arguments: tmp_path / "控え.pdf")
    dialog.pdf_button.click()
    assert (tmp_path / "控え.pdf").read_bytes() == filing.pdf
    assert filing.pdf.startswith(b"%PDF")


def test_the_papers_that_go_with_a_report_are_kept_with_it_and_none_may_be_a_draft(qtbot, session, monkeypatch):
    told = []
    monkeypatch.setattr(dialogs, "warn", lambda _parent, _title, text: told.append(text))
    whole = everything(2025)
    forms = whole.shk(2025).forms
    unreasoned = replace(forms, withholdings=(replace(forms.withholdings[0], reason=""),))
    for project in (whole.with_shk(2025, forms=unreasoned), whole):
        session.load(project, year=2025)
        panel_of(qtbot, session, "shk").mark_button.click()
    [refusal], [filing] = told, session.project.filings
    assert "様式第1の2" in refusal
    text = pdf.text(filing.pdf)
    assert text.index("様式第１（") < text.index("製造原価が推計される") < text.index("ボイラーを更新した")


@pytest.mark.parametrize("report", ["shk", "municipal", "leak", "energy"])
def test_no_report_is_marked_as_filed_while_it_is_a_draft(qtbot, session, monkeypatch, report):
    told = []
    monkeypatch.setattr(dialogs, "warn", lambda _parent, _title, text: told.append(text))
    wrong = (Entry("", activity, Decimal(-1), "t", 2025) for activity in ("灯油", "冷媒の充塡"))
    session.load(replace(session.project, filer=Filer(), entries=tuple(wrong)), year=2025)
    panel_of(qtbot, session, report).mark_button.click()
    assert session.project.filings == ()
    assert "下書き" in told[0]
