from decimal import Decimal

import pytest
from msgspec.structs import replace

from santei.engine.topics import SHK
from santei.model.filer import Filer, Industry, Site
from santei.model.finding import SanteiError
from santei.model.project import Project
from santei.model.shk import Credit
from santei.rules import industries
from santei.ui.common import topics
from santei.ui.common.filer import FilerStep
from santei.ui.common.questions import QuestionsStep
from santei.ui.common.site_list import with_sites
from santei.ui.common.sites import SitesStep
from santei.ui.session import Session
from support import filers
from support.window import add_row, answering, choosing_file, click, fill, paste, set_cell, show, text_of, type_text


def opened(qtbot, step, project=None):
    session = Session(project, 2025)
    return show(qtbot, step(session)), session


def two_sites():
    entries = [filers.entry("灯油", 1, "kL", "東工場"), filers.entry("灯油", 2, "kL", "西工場")]
    return filers.project(entries, credits=(Credit("国内クレジット", Decimal(1)),))


def test_a_corporate_number_with_a_wrong_check_digit_is_refused_where_it_is_typed(qtbot):
    page, session = opened(qtbot, FilerStep)
    assert "検査用数字" in fill(page, "corporate_number", "8700110005902").refusal
    assert session.project.filer.corporate_number == ""


def test_an_industry_found_by_an_everyday_word_brings_its_name_and_minister(qtbot):
    page, session = opened(qtbot, FilerStep)
    editor = fill(page, "industry.code", "").editor
    editor.setFocus()
    type_text("クリーンセンター")
    assert editor.listed() == ["8816 ごみ処分業"]
    fill(page, "industry.code", "8816 ごみ処分業")
    assert session.project.filer.industry == Industry("8816", "ごみ処分業", "環境大臣")


def test_any_other_industry_code_is_accepted_but_not_any_word(qtbot):
    page, session = opened(qtbot, FilerStep)
    assert fill(page, "industry.code", "なんでも").refusal
    fill(page, "industry.code", "3251")
    fill(page, "industry.name", "架空の産業")
    assert session.project.filer.industry == Industry("3251", "架空の産業", "経済産業大臣")


def test_the_full_classification_is_remembered_and_a_wrong_file_leaves_it_alone(qtbot, tmp_path):
    page, _session = opened(qtbot, FilerStep)
    full, wrong = tmp_path / "full.csv", tmp_path / "wrong.csv"
    full.write_text("\n".join(f"{code:04},架空{code}" for code in (*range(100, 1200), 8132)), encoding="cp932")
    wrong.write_text("事業所,数量", encoding="utf-8")
    for path, words in ((full, "1,101"), (wrong, "e-Stat")):
        with choosing_file(path), answering("OK") as said:
            click(page, "産業分類の全項目")
        assert words in said[0]
        assert industries.find("1199").name == "架空1199"


def test_a_body_is_added_and_its_sites_return_to_the_main_filer_when_it_is_removed(qtbot):
    page, session = opened(qtbot, FilerStep, Project(Filer("架空市", municipality=True)))

    def name_it(dialog):
        type_text("教育委員会")
        click(dialog, "OK")

    with answering(name_it):
        click(page, "報告主体を追加")
    assert session.project.bodies["教育委員会"].name == "架空市教育委員会"
    project = replace(session.project, sites=(Site("小学校", body="教育委員会"),))
    session.edit("", project.with_shk(2025, "教育委員会", employees=30))
    with answering("続"):
        click(page, "削除")
    assert (session.project.bodies, session.project.sites, session.facts.shk) == ({}, (Site("小学校"),), {})


def test_renaming_a_site_takes_its_entries_along_and_nothing_else(qtbot):
    page, session = opened(qtbot, SitesStep, two_sites())
    set_cell(page.table, 0, "name", "本社工場")
    assert [entry.site for entry in session.project.entries] == ["本社工場", "西工場"]
    assert session.project.shk(2025).credits[0].site == ""


@pytest.mark.parametrize("names", [("西 工場", "西工場"), ("", "西工場"), ("西工場", "東工場")])
def test_names_that_would_mix_up_sites_are_refused(names):
    with pytest.raises(SanteiError):
        with_sites(two_sites(), tuple(map(Site, names)))


def test_deleting_a_site_renames_no_other_and_its_entries_can_be_adopted_again(qtbot):
    before = two_sites()
    page, session = opened(qtbot, SitesStep, before)
    page.table.go_to(before.sites[0])
    with answering("削除") as said:
        click(page, "行を削除")
    assert "集計されます" in said[0]
    assert session.project.entries == before.entries
    assert "東工場" in page.unlisted.text()
    click(page, "一覧に追加")
    assert [site.name for site in session.project.sites] == ["西工場", "東工場"]


def test_a_misspelt_site_is_merged_into_the_one_meant(qtbot):
    page, session = opened(qtbot, SitesStep, replace(two_sites(), sites=(Site("西工場"),)))

    def choose(dialog):
        fill(dialog, "new", "西工場")
        click(dialog, "OK")

    with answering(choose):
        click(page, "名称の誤りを直す")
    assert {entry.site for entry in session.project.entries} == {"西工場"}


def test_a_pasted_list_becomes_sites_and_the_details_follow_the_chosen_row(qtbot):
    page, session = opened(qtbot, SitesStep)
    paste(page.table, 0, "name", "本庁舎\t庁舎・事務所\n第一小学校\t学校・保育施設\n")
    page.table.go_to(session.project.sites[1])
    fill(page, "address.city", "架空市")
    add_row(page.table, name="図書館")
    fill(page, "kana", "としょかん")
    assert [(site.address.city, site.kana) for site in session.project.sites] == [
        ("", ""),
        ("架空市", ""),
        ("", "としょかん"),
    ]


def shown(page):
    return {topic for topic, question in page.questions.items() if question.isVisible()}


def test_the_kind_of_facility_and_everyday_words_decide_which_questions_are_shown(qtbot):
    page, _session = opened(qtbot, QuestionsStep)
    assert shown(page) == {"electricity", "fuel"}
    click(page, "農場")
    assert shown(page) == {"electricity", "fuel", "livestock", "crops"}
    page.search.setText("浄化槽")
    assert shown(page) == {"wastewater"}


def test_a_question_stays_unanswered_until_the_user_answers_it(qtbot):
    page, session = opened(qtbot, QuestionsStep)
    page.questions["electricity"].yes.click()
    assert session.facts.topics == {"electricity": True}
    click(page, "どれも行っていない")
    assert [topic.id for topic in topics.unanswered(session, SHK)] == ["fuel"]


def test_entries_still_count_after_a_no_and_the_page_says_so(qtbot):
    page, session = opened(qtbot, QuestionsStep, two_sites())
    page.questions["fuel"].no.click()
    assert "fuel" in topics.chosen(session)
    assert "入力済みの分は集計されます" in text_of(page)
