import datetime

import pytest

from santei.engine.filer_checks import check_filer
from santei.model import codes
from santei.model.filer import Address, Filer, Industry
from santei.model.finding import Level, SanteiError
from santei.rules import industries, offices

TAX_AGENCY = "7000012050002"  # the National Tax Agency's own corporate number


def test_a_published_corporate_number_passes_however_it_is_written():
    assert codes.CORPORATE_NUMBER.problem(TAX_AGENCY) is None
    assert codes.CORPORATE_NUMBER.clean("７-００００-１２０５-０００２") == TAX_AGENCY


@pytest.mark.parametrize("text", ["7000012050003", "7000021050002", "700001205000", "7.00001E+12", "⑦000012050002"])
def test_a_mistyped_corporate_number_is_caught(text):
    assert codes.CORPORATE_NUMBER.problem(codes.CORPORATE_NUMBER.clean(text))


@pytest.mark.parametrize("text", ["121", "121.0", "０１２１"])
def test_an_industry_code_gets_back_the_zero_that_excel_dropped(text):
    assert codes.INDUSTRY_CODE.clean(text) == "0121"
    assert industries.find(text) == Industry("0121", "酪農業", "農林水産大臣", 14)


def test_a_short_emitter_code_is_reported_not_padded():
    assert codes.EMITTER_CODE.problem(codes.EMITTER_CODE.clean("12345678"))


def test_a_postal_code_is_written_with_its_hyphen():
    assert codes.POSTAL_CODE.clean("〒１００ー８９５０") == "100-8950"
    assert codes.POSTAL_CODE.problem("100-895")


@pytest.mark.parametrize(
    ("words", "code"), [("市役所", "9821"), ("ｸﾘｰﾝｾﾝﾀｰ", "8816"), ("乳牛", "0121"), ("dairy farm", "0121")]
)
def test_industries_are_found_by_everyday_words(words, code):
    assert industries.search(words)[0].industry.code == code


def full_list(*extra):
    rows = [f'"{code:04}",架空の産業{code}' for code in range(100, 1200)]
    return "\n".join(['"分類コード",項目名', '"A",農業、林業', *rows, *extra])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932"])
def test_the_full_list_in_the_users_folder_adds_to_the_short_one(encoding):
    assert industries.find("1199") is None
    industries.full_list_path().write_bytes(full_list("8132,義務教育学校").encode(encoding))
    assert industries.find("1199") == Industry("1199", "架空の産業1199", "経済産業大臣", 14)


@pytest.mark.parametrize("data", [b"", b"\x81\x00\xff", full_list().encode()])
def test_another_file_or_an_older_revision_is_refused(data):
    with pytest.raises(SanteiError, match="e-Stat"):
        industries.read_full_list(data)


def test_prefectures_have_their_codes():
    assert [offices.prefecture_code(name) for name in ("北海道", "東京", "京都", "沖縄県", "京")] == [
        "01",
        "13",
        "26",
        "47",
        "",
    ]


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("〒100-8950 東京都千代田区霞が関1-2-1", ("100-8950", "東京都", "千代田区", "霞が関1-2-1")),
        ("三重県四日市市諏訪町1", ("", "三重県", "四日市市", "諏訪町1")),
        ("千葉県市川市八幡1", ("", "千葉県", "市川市", "八幡1")),
        ("北海道檜山郡厚沢部町新町1", ("", "北海道", "檜山郡厚沢部町", "新町1")),
    ],
)
def test_an_address_on_one_line_is_split(text, parts):
    assert offices.split_address(text) == Address(*parts)


def test_each_minister_in_charge_is_addressed_once_and_the_environment_office_is_renamed_in_july_2026():
    businesses = [Industry(minister="環境大臣"), Industry(minister="文部科学大臣、環境大臣"), Industry()]
    june, july = (offices.addressees(businesses, datetime.date(2026, *day)) for day in ((6, 30), (7, 1)))
    assert june == [offices.Addressee("環境大臣", "地方環境事務所長"), offices.Addressee("文部科学大臣", "")]
    assert july[0].delegate == "地方環境局長"


def levels(filer, form="current"):
    return {finding.field: finding.level for finding in check_filer(filer, form)}


def test_only_a_corporation_must_give_a_corporate_number_and_only_on_todays_form():
    assert levels(Filer(name="架空㈱"))["corporate_number"] is Level.ERROR
    assert levels(Filer(name="架空牧場"))["corporate_number"] is Level.WARNING
    assert "corporate_number" not in levels(Filer(name="架空㈱"), "2011")


def test_a_franchisor_must_give_its_trademark():
    assert "trademark" not in levels(Filer())
    assert levels(Filer(franchisor=True))["trademark"] is Level.ERROR


def test_a_code_whose_meaning_changed_is_questioned():
    assert levels(Filer(industry=Industry("8544", "訪問介護事業")))["industry.name"] is Level.WARNING


@pytest.mark.parametrize(("minister", "warned"), [("環境", True), ("環境大臣、国家公安委員会", False)])
def test_a_saved_addressee_that_is_no_title_is_warned_of(minister, warned):
    findings = check_filer(Filer(industry=Industry(minister=minister)), "current")
    assert [one.level for one in findings if one.field == "industry.minister"] == [Level.WARNING] * warned
