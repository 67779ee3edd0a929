import threading

import pypdfium2
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from santei.engine.result import Explanation
from santei.forms.document import Document as Pages
from santei.forms.document import print_document
from santei.forms.kit.blocks import Paragraph
from santei.model.finding import Finding, Level, SanteiError
from santei.ui.kit.binding import bind_filer
from santei.ui.kit.explanation import ExplanationDialog
from santei.ui.kit.fields import CheckField, TextField
from santei.ui.kit.figure import Total
from santei.ui.kit.findings import ChecksStep
from santei.ui.kit.form import Form
from santei.ui.kit.pdf_view import a4_printer, print_pages
from santei.ui.kit.preview import Document, PreviewStep
from santei.ui.kit.step import Step
from santei.ui.kit.tasks import run_task
from santei.ui.kit.wizard import State, StepSpec, Wizard, state_of
from santei.ui.session import Session
from support.window import Key, answering, choosing_file, click, fill, focus, press, show, text_of, type_text

WARNING = Finding(Level.WARNING, "odd", "前年度の3倍です", "本庁舎")


def findings(session):
    return [WARNING] if session.project.filer.name else [Finding(Level.ERROR, "name", "名称が必要", field="name")]


def filer_step(session):
    step = Step(session, "事業者")
    step.add(Form(bind_filer(session), [TextField("name", "名称"), CheckField("franchisor", "連鎖化")]))
    return step


def render(calculator, year, body):
    name = calculator.project.filer.name
    return print_document(Pages("報告", [Paragraph(f"{name} {year}")], findings(Session(calculator.project))))


@pytest.fixture
def wizard(qtbot):
    def totals(session):
        return [Total("字数", str(len(session.project.filer.name)), "字", lambda: Explanation("名称の長さ"))]

    steps = [
        StepSpec("filer", "事業者", filer_step, lambda s: state_of(findings(s)), owns=lambda f: f.code == "name"),
        StepSpec("chain", "連鎖化", lambda s: Step(s, "連鎖化"), applies=lambda s: s.project.filer.franchisor),
        StepSpec("checks", "点検", lambda s: ChecksStep(s, lambda: findings(s))),
        StepSpec("preview", "印刷", lambda s: PreviewStep(s, [Document("報告", render)])),
    ]
    wizard = Wizard(Session(year=2025), "報告", steps, totals)
    wizard.session.place_requested.connect(wizard.go_to)
    return show(qtbot, wizard)


def test_steps_states_and_totals_follow_the_answers(wizard):
    assert (wizard.shown_keys(), wizard.state("filer")) == (["filer", "checks", "preview"], State.ERROR)
    fill(wizard, "名称", "架空町")
    fill(wizard, "連鎖化", True)
    assert (wizard.state("filer"), wizard.figures.totals()[0].value) == (State.WARNING, "3")
    click(wizard, "次へ")
    assert wizard.current_key == "chain"


def test_leaving_a_step_keeps_what_was_being_typed(wizard):
    focus(wizard.current_page().findChild(Form).editor("name"))
    type_text("架空町")
    wizard.show_step("checks")
    assert wizard.session.project.filer.name == "架空町"


def test_a_hidden_step_catches_up_only_when_it_is_shown(wizard):
    checks = wizard.show_step("checks").list
    wizard.show_step("filer")
    fill(wizard, "名称", "架空町")
    assert checks.findings[0].code == "name"
    wizard.show_step("checks")
    assert checks.findings == [WARNING]


def test_a_finding_leads_to_its_field(wizard):
    click(wizard.show_step("checks"), "該当箇所へ")
    assert wizard.current_key == "filer"
    assert QApplication.focusWidget().accessibleName() == "名称"


def test_a_warning_is_accepted_with_a_reason_and_can_be_taken_back(wizard):
    fill(wizard, "名称", "架空町")
    checks = wizard.show_step("checks")
    with answering(lambda dialog: (type_text("増築のため"), press(Key.Key_Return))):
        click(checks, "理由を記入")
    assert list(wizard.session.facts.answers.values()) == ["増築のため"]
    assert "エラーも警告も" in text_of(checks)
    click(checks, "取り消す")
    assert wizard.session.facts.answers == {}


def test_a_total_opens_its_explanation(wizard):
    with answering("閉じる") as said:
        click(wizard, "字数")
    assert "名称の長さ" in said[0]


def test_a_long_explanation_is_listed_a_part_at_a_time(qtbot):
    dialog = show(qtbot, ExplanationDialog(None, Explanation("計", children=[Explanation(str(n)) for n in range(600)])))
    root = dialog.tree.topLevelItem(0)
    dialog.tree.setCurrentItem(root.child(root.childCount() - 1))
    assert root.childCount() < 600
    focus(dialog.tree)
    press(Key.Key_Return)
    assert [root.child(n).text(0) for n in range(root.childCount())] == [str(n) for n in range(600)]


def test_the_saved_pdf_holds_the_latest_edit_and_a_draft_is_named_as_one(wizard, tmp_path):
    preview = wizard.show_step("preview")
    assert preview.printout().draft
    assert "下書き" in text_of(preview)
    bind_filer(wizard.session).at("name").set("name", "架空町")
    with choosing_file(tmp_path / "報告 v1.2"):
        preview.save_pdf()
    assert "架空町 2025" in pypdfium2.PdfDocument(tmp_path / "報告 v1.2.pdf")[0].get_textpage().get_text_range()
    assert "下書き" not in text_of(preview)


@pytest.mark.parametrize("landscape", [False, True])
def test_paper_is_a4_and_the_page_is_printed_at_true_size(qapp, tmp_path, landscape):
    pdf = print_document(Pages("報告", [Paragraph("本文")], landscape=landscape)).pdf
    printer = a4_printer("報告")
    printer.setResolution(150)
    printer.setOutputFileName(str(tmp_path / "paper.pdf"))
    assert print_pages(printer, pdf)
    page = pypdfium2.PdfDocument(tmp_path / "paper.pdf")[0]
    a4 = [millimetres * 72 / 25.4 for millimetres in (210, 297)]
    assert page.get_size() == pytest.approx(a4, abs=1)
    assert next(page.get_objects()).get_bounds() == pytest.approx([0, 0, *a4], abs=1)


def test_a_task_runs_on_another_thread_and_its_refusal_is_shown(qapp):
    def refuse(progress):
        raise SanteiError("読めません")

    assert run_task(None, "作業", lambda progress: threading.current_thread()) is not threading.current_thread()
    with answering("OK") as said:
        assert run_task(None, "作業", refuse) is None
    assert "読めません" in said[0]


def test_a_cancelled_task_stops_and_gives_nothing(qapp):
    def endless(progress):
        while not threading.Event().wait(0.01):
            progress(1, 2)

    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().reject())
    assert run_task(None, "作業", endless) is None
