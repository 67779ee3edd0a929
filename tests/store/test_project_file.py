import datetime
import io
import json
import random
import zipfile
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from santei.model.entry import Entry, MethodRun
from santei.model.filer import Filer, Site
from santei.model.filing import Figure, Filing
from santei.model.finding import SanteiError
from santei.model.project import Project
from santei.store import encoding, migrations, project_file
from santei.store.atomic import WriteError
from santei.store.project_file import DamagedFile, ForeignFile, NewerFile, from_bytes, load, save, to_bytes

FILING = Filing(
    "shk", 2025, datetime.date(2026, 7, 31), figures=(Figure("total", "", "CO2", "3300", "t"),), pdf=b"%PDF-1.4\xff"
)
PROJECT = Project(
    filer=Filer(name="架空𠮷田㈱"),
    sites=(Site(name="本社", floor_area=Decimal("120.50")),),
    entries=(
        Entry("本社", "灯油", Decimal("1.0"), "kL", 2025, 4),
        Entry("本社", "灯油", Decimal("1.00"), "kL", 2025, 5, heat_recovery=False, recovered=Decimal(0)),
        Entry("本社", "電気", None, method=MethodRun("ipcc-4.21", (("MP", "235000"),))),
    ),
    filings=(FILING,),
).with_shk(2025, employees=21)


def rewritten(name, change):
    """PROJECT's file with one member changed, as a valid zip."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(to_bytes(PROJECT))) as old, zipfile.ZipFile(buffer, "w", 8) as new:
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member == name else old.read(member))
    return buffer.getvalue()


def stamped(**changes):
    return lambda data: json.dumps(json.loads(data) | changes)


def test_a_project_comes_back_with_every_digit_as_typed(tmp_path):
    save(tmp_path / "山田 太郎.santei", PROJECT)
    assert repr(load(tmp_path / "山田 太郎.santei")) == repr(PROJECT)


def test_an_empty_project_and_a_blank_entry_come_back():
    for project in (Project(), Project(entries=(Entry(),))):
        assert from_bytes(to_bytes(project), "a") == project


@given(st.lists(st.builds(Entry, site=st.text(), quantity=st.none() | st.decimals(-(10**15), 10**15, places=9))))
def test_any_entries_come_back(entries):
    assert from_bytes(to_bytes(Project(entries=tuple(entries))), "a").entries == tuple(entries)


def test_many_entries_keep_their_order_and_share_their_texts():
    entries = tuple(Entry(f"施設{row % 3}", quantity=Decimal(row)) for row in range(encoding.BLOCK_SIZE + 1))
    loaded = from_bytes(to_bytes(Project(entries=entries)), "a").entries
    assert loaded == entries
    assert loaded[0].site is loaded[3].site


def test_equal_factors_keep_their_own_digits():
    factors = ["0.00043", "0.000430", "None", "0.00043"]
    entries = tuple(Entry(factor=None if text == "None" else Decimal(text)) for text in factors)
    assert [str(entry.factor) for entry in from_bytes(to_bytes(Project(entries=entries)), "a").entries] == factors


def test_a_filed_pdf_can_be_taken_out_with_any_zip_tool():
    with zipfile.ZipFile(io.BytesIO(to_bytes(PROJECT))) as archive:
        assert archive.read("filings/0.pdf") == FILING.pdf


def test_half_a_surrogate_pair_does_not_stop_a_save():
    project = Project(filer=Filer(name="架空\ud842"), entries=(Entry(file="\udc93.csv"),))
    loaded = from_bytes(to_bytes(project), "a")
    assert (loaded.filer.name, loaded.entries[0].file) == ("架空?", "?.csv")


@pytest.mark.parametrize("number", ["NaN", "sNaN", "Infinity", "1e999999", "1e-999999", "0e999999", "1" * 200])
@pytest.mark.parametrize(("member", "old"), [("entries/0.json", b"1.00"), ("project.json", b"120.50")])
def test_an_absurd_number_is_refused(member, old, number):
    with pytest.raises(DamagedFile):
        from_bytes(rewritten(member, lambda data: data.replace(old, number.encode())), "a")


@pytest.mark.parametrize(
    ("member", "change"),
    [
        ("santei.json", stamped(entries=4)),
        ("santei.json", stamped(entries=10**12)),
        ("santei.json", stamped(filings=2)),
        ("santei.json", stamped(format=0)),
        ("project.json", stamped(surprise=1)),
        ("project.json", lambda data: data + b" " * project_file.MAX_MEMBER_BYTES),
        ("entries/0.json", stamped(count=10**9, columns={})),
        ("entries/0.json", stamped(columns={"site": {"values": ["a"], "index": [0, 0, -1]}})),
        ("entries/0.json", stamped(columns={"site": {"values": ["a"]}})),
        ("entries/0.json", stamped(columns={"site": {"values": [1, 2, 3]}})),
        ("entries/0.json", stamped(columns={"month": {"values": [4, 13, 0]}})),
        ("entries/0.json", stamped(columns={"surprise": {"values": [1, 2, 3]}})),
    ],
)
def test_contents_that_do_not_add_up_are_damage(member, change):
    with pytest.raises(DamagedFile):
        from_bytes(rewritten(member, change), "a")


def test_a_flipped_bit_is_named_or_harmless():
    whole, chance = to_bytes(PROJECT), random.Random(1)
    for position in range(len(whole)):
        data = bytearray(whole)
        data[position] ^= 1 << chance.randrange(8)
        try:
            assert from_bytes(bytes(data), "a") == PROJECT
        except DamagedFile:
            continue


@pytest.mark.parametrize(
    ("data", "error", "words"),
    [
        (b"", DamagedFile, "壊れて"),
        (bytes(4096), DamagedFile, "壊れて"),
        (to_bytes(PROJECT)[:300], DamagedFile, "壊れて"),
        (b"%PDF-1.4", ForeignFile, "ではありません"),
        (b"PK\x05\x06" + bytes(18), ForeignFile, "ではありません"),
        (rewritten("santei.json", stamped(format=99, version="9.0")), NewerFile, "新しい"),
    ],
    ids=["empty", "zeros", "cut short", "pdf", "other zip", "newer"],
)
def test_a_file_that_cannot_be_opened_is_named_as_such_and_left_untouched(tmp_path, data, error, words):
    path = tmp_path / "a.santei"
    path.write_bytes(data)
    with pytest.raises(error, match=rf"a\.santei.*{words}"):
        load(path)
    assert path.read_bytes() == data


def test_a_field_added_by_a_later_release_is_newer_and_not_damage(monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(project_file, "__version__", "99.0.0")
        data = rewritten("project.json", stamped(surprise=1))
    with pytest.raises(NewerFile, match=r"99\.0\.0"):
        from_bytes(data, "a")


def test_a_missing_file_and_a_folder_are_explained(tmp_path):
    with pytest.raises(SanteiError, match="見つかりません"):
        load(tmp_path / "gone.santei")
    with pytest.raises(ForeignFile):
        load(tmp_path)


def test_an_older_format_passes_through_its_migrations(monkeypatch):
    old = to_bytes(PROJECT)
    step = lambda members: {**members, "project.json": members["project.json"].replace(b":21", b":22")}  # noqa: E731
    monkeypatch.setattr(migrations, "STEPS", [*migrations.STEPS, step])
    assert from_bytes(old, "a").shk(2025).employees == 22
    assert from_bytes(to_bytes(PROJECT), "a").shk(2025).employees == 21


@pytest.mark.parametrize("entry", [Entry(quantity=Decimal("NaN")), Entry(site=None)])
def test_a_project_that_would_not_open_again_never_replaces_a_good_file(tmp_path, entry):
    save(tmp_path / "a.santei", PROJECT)
    with pytest.raises(WriteError):
        save(tmp_path / "a.santei", Project(entries=(entry,)))
    assert load(tmp_path / "a.santei") == PROJECT
