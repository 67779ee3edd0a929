"""Importing into a project that already holds something."""

from decimal import Decimal

import msgspec
import pytest
from msgspec.structs import replace

from santei.exchange.importing.batch import Batch
from santei.exchange.importing.names import key_of
from santei.exchange.importing.repeats import Action
from santei.model.filer import Site
from santei.model.imports import Given, Role
from santei.model.project import Project
from support.sheets import HEADER, Read, write_csv


def batch_of(project, *paths, year=2025):
    batch = Batch(project, year)
    batch.add_files(paths)
    return batch


def kerosene(path, litres, site="本庁舎"):
    return write_csv(path, [HEADER, [site, "灯油", litres, "L"]])


def quantities(project):
    return [entry.quantity for entry in project.entries]


def answer(batch, question, *name, **how):
    choice = question.answer(*name, **how)
    batch.choices[key_of(choice)] = choice


@pytest.fixture
def imported(tmp_path):
    return batch_of(Project(), kerosene(tmp_path / "総務課.csv", 100)).review().project


def test_a_corrected_file_replaces_what_it_gave_before_or_is_added_by_choice(tmp_path, imported):
    batch = batch_of(imported, kerosene(tmp_path / "総務課.csv", 120))
    review = batch.review()
    assert ([repeat.count for repeat in review.repeats.values()], quantities(review.project)) == ([1], [120])
    batch.files[0].action = Action.ADD
    assert [(entry.file, entry.quantity) for entry in batch.review().project.entries] == [
        ("総務課.csv", 100),
        ("総務課.csv (2)", 120),
    ]


def test_the_same_content_under_another_name_is_noticed(tmp_path, imported):
    copy = kerosene(tmp_path / "総務課 - コピー.csv", 100)
    assert quantities(batch_of(imported, copy).review().project) == [100]
    read = Read(tmp_path)
    assert (quantities(read.project), [code for code, _where in read.trouble]) == ([100], ["twice"])


def test_a_correction_under_a_new_name_is_not_added_unasked(tmp_path, imported):
    batch = batch_of(imported, kerosene(tmp_path / "総務課_修正.csv", 120))
    assert batch.review().errors == 1
    batch.files[0].action = Action.REPLACE
    assert quantities(batch.review().project) == [120]
    assert Read(tmp_path).trouble == [("restated", "総務課_修正.csv")]


def test_next_years_file_of_the_same_name_leaves_this_years_entries(tmp_path, imported):
    assert quantities(batch_of(imported, kerosene(tmp_path / "総務課.csv", 90), year=2026).review().project) == [
        100,
        90,
    ]


def test_files_of_one_name_in_different_folders_are_kept_apart(tmp_path):
    kerosene(tmp_path / "総務課" / "回答.csv", 1)
    kerosene(tmp_path / "教育課" / "回答.csv", 2, "小学校")
    project = batch_of(Project(), tmp_path).review().project
    assert [entry.file for entry in project.entries] == ["教育課/回答.csv", "総務課/回答.csv"]
    corrected = kerosene(tmp_path / "総務課" / "回答.csv", 5)
    assert quantities(batch_of(project, corrected).review().project) == [2, 5]


def test_another_departments_file_of_the_same_name_does_not_replace_unasked(tmp_path, imported):
    batch = batch_of(imported, kerosene(tmp_path / "総務課.csv", 7, "小学校"))
    review = batch.review()
    assert review.errors == 1
    batch.files[0].action = Action.ADD
    review = batch.review()
    assert (review.errors, quantities(review.project)) == (0, [100, 7])


def test_a_stray_row_of_last_year_does_not_replace_last_years_import(tmp_path, imported):
    rows = [[*HEADER, "年月"], *(["本庁舎", "灯油", 1, "L", month] for month in ("2026/3", "2026/4", "2026/5"))]
    review = batch_of(imported, write_csv(tmp_path / "総務課.csv", rows), year=2026).review()
    assert (review.repeats, quantities(review.project)) == ({}, [100, 1, 1, 1])


def test_last_years_very_file_is_not_taken_for_this_years_unasked(tmp_path, imported):
    assert batch_of(imported, tmp_path / "総務課.csv", year=2026).review().errors == 1


def test_known_spellings_raise_no_question_and_ambiguous_ones_list_their_candidates(tmp_path):
    names = ["Ａ重油", "A 重油", "ｶﾞｿﾘﾝ", "重油", "重油"]
    rows = [["a", name, 1, "L", ""] for name in names] + [["a", "LPガス", 1, "kg", ""]]
    rows += [["a", "電力", 1, "kWh", name] for name in ("東京電力ｴﾅｼﾞｰﾊﾟｰﾄﾅｰ㈱", "東京電力")]
    oil, supplier = (
        batch_of(Project(), write_csv(tmp_path / "a.csv", [[*HEADER, "供給事業者"], *rows])).review().questions
    )
    assert (oil.written, oil.count, "A重油" in oil.candidates, len(oil.candidates) > 1) == ("重油", 2, True, True)
    assert (supplier.written, any("エナジーパートナー" in name for name in supplier.candidates)) == ("東京電力", True)


def test_choices_of_names_and_columns_are_remembered_for_next_year(tmp_path):
    def returned(year):
        rows = [["施設名", "燃料", f"令和{year - 2018}年度の入荷"], ["役場", "重油", year], ["役場", "水道", 5]]
        return write_csv(tmp_path / f"R{year - 2018}燃料.csv", rows)

    batch = batch_of(Project(sites=(Site("本庁舎"),)), returned(2025))
    assert batch.review().errors
    (table,) = batch.tables
    table.mapping = replace(table.mapping, roles=(*table.mapping.roles[:2], Role("quantity")), given=Given(unit="L"))
    site, oil, water = batch.review().questions
    answer(batch, site, "本庁舎")
    answer(batch, oil, "A重油")
    answer(batch, water, leave_out=True)
    saved = msgspec.json.encode(batch.review().project.rename_site("本庁舎", "新庁舎"))

    review = batch_of(msgspec.json.decode(saved, type=Project), returned(2026), year=2026).review()
    assert [(entry.site, entry.activity, entry.quantity, entry.unit, entry.year) for entry in review.entries] == [
        ("新庁舎", "A重油", 2026, "L", 2026)
    ]
    assert (review.errors, any(question.is_open for question in review.questions)) == (0, False)


def test_a_bad_cell_stands_in_the_way_until_it_is_fixed_or_its_row_left_out(tmp_path):
    batch = batch_of(
        Project(), write_csv(tmp_path / "a.csv", [HEADER, ["a", "灯油", "約5", "L"], ["a", "軽油", "?", "L"]])
    )
    assert batch.review().errors == 2
    batch.tables[0].fixes[1, 2] = "5"
    batch.tables[0].left_out.add(2)
    review = batch.review()
    assert (review.errors, quantities(review.project)) == (0, [5])


def test_a_pasted_block_is_read_like_a_file_and_a_second_one_is_added():
    project = Project()
    for amount in ("1,000", "２，０００"):
        batch = Batch(project, 2025)
        batch.add_text(f"事業所\t活動\t数量\t単位\r\n本庁舎\t電気\t{amount}\tkWh\r\n")
        project = batch.review().project
    assert quantities(project) == [1000, 2000]


def test_cancelling_adds_no_file(tmp_path):
    def cancel(done, total, name):
        if name == "b.csv":
            raise InterruptedError

    batch = Batch(Project(), 2025)
    with pytest.raises(InterruptedError):
        batch.add_files([kerosene(tmp_path / "a.csv", 1), kerosene(tmp_path / "b.csv", 2)], cancel)
    assert batch.files == []


def test_a_site_list_updates_known_sites_and_erases_nothing(tmp_path):
    project = Project(sites=(Site("第１庁舎", department="総務課"),))
    path = write_csv(
        tmp_path / "a.csv", [["施設名", "所管課", "延床面積"], ["第1 庁舎", "", 900], ["支所", "市民課", ""]]
    )
    assert batch_of(project, path).review().project.sites == (
        Site("第１庁舎", department="総務課", floor_area=Decimal(900)),
        Site("支所", department="市民課"),
    )
