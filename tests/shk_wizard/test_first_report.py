"""From an empty window to a printed 様式第1, through the real widgets. All names are fictitious."""

from santei.ui.kit.wizard import State
from support import pdf
from support.window import add_row, choosing_file, click, fill, open_window

DETAILS = {
    "kana": "かくう",
    "representative_title": "代表取締役",
    "representative": "見本 太郎",
    "emitter_code": "０００００００01",
    "address.postal_code": "0000000",
    "address.prefecture": "北海道",
    "address.city": "架空市",
    "address.street": "見本町1-1",
    "address.kana": "ほっかいどうかくうし",
    "contact.name": "見本 花子",
    "contact.phone": "000-000-0000",
}


def begin(qtbot, year, **details):
    window = open_window(qtbot)
    click(window, "新規作成")
    window.chooser.choose_year(year)
    wizard = window.open_page("shk")
    for name, value in {**DETAILS, **details}.items():
        assert not fill(wizard.current_page(), name, value).refusal
    return window, wizard


def forward(wizard, key):
    click(wizard, "次へ")
    assert wizard.current_key == key
    return wizard.current_page()


def add_site(wizard, name, kind):
    page = forward(wizard, "sites")
    add_row(page.table, name=name, facility_type=kind)
    click(page, "事業者の所在地を写す")
    fill(page, "kana", "かくう")


def answer(wizard, *yes):
    page = forward(wizard, "questions")
    for topic, question in page.questions.items():
        if question.isVisible():
            (question.yes if topic in yes else question.no).click()
    click(page, "どれも行っていない")


def save_reopen_and_export(qtbot, window, folder):
    path, report = folder / "架空.santei", folder / "報告書.pdf"
    with choosing_file(path):
        click(window, "保存")
    window.close()
    again = open_window(qtbot)
    with choosing_file(path):
        click(again, "ファイルを開く")
    preview = again.open_page("shk", "preview").current_page()
    assert not preview.printout().draft
    with choosing_file(report):
        click(preview, "PDF")
    return pdf.text(report.read_bytes())


def test_the_manuals_farm_reports_5829_tonnes_of_methane_and_leaves_n2o_blank(qtbot, tmp_path):
    window, wizard = begin(qtbot, 2010, name="株式会社架空牧場", employees="25", **{"industry.code": "121"})
    add_site(wizard, "本場", "農場")
    answer(wizard, "livestock")
    herds = forward(wizard, "herds")
    for animal, head in (("乳用牛(搾乳牛)", "1,200"), ("肉用牛(2歳以上)", "340")):
        add_row(herds.table, animal=animal, head=head)
        herds.table.go_to(herds.table.shown_records()[-1])
        add_row(herds.handling, stream="ふん", treatment="堆積発酵")
        add_row(herds.handling, stream="尿", treatment="貯留")
    assert [(total.label, total.value) for total in wizard.figures.totals()] == [("CH4", "5,829.3"), ("N2O", "887.4")]
    assert {wizard.state(key) for key in ("filer", "sites", "questions", "herds", "thresholds", "checks")} == {
        State.DONE
    }

    text = save_reopen_and_export(qtbot, window, tmp_path)

    assert pdf.numbered_cells(text, "特定排出者全体") == {"④": 5829}
    assert pdf.numbered_cells(text, "別紙第１表") == {"④": 5829}
    assert all(part in text for part in ("株式会社架空牧場", "酪農業", "農林水産大臣", "平成22年度"))


def test_a_factory_of_fiscal_2025_reports_with_its_named_suppliers_factor(qtbot, tmp_path):
    details = {"industry.code": "自動車部分品・附属品製造業", "corporate_number": "8700110005901"}
    window, wizard = begin(qtbot, 2025, name="架空工業株式会社", employees="120", **details)
    add_site(wizard, "本社工場", "その他の工場")
    answer(wizard, "electricity", "fuel")
    table = forward(wizard, "energy").table
    add_row(table, activity="電気", quantity="8,000,000", supplier="東京電力ｴﾅｼﾞｰﾊﾟｰﾄﾅｰ㈱")
    add_row(table, activity="灯油", quantity="400 kL")

    text = save_reopen_and_export(qtbot, window, tmp_path)

    # 算定省令 別表第1: 400 × 36.5 × 0.0187 × 44/12 = 1,001.07. The supplier's 残差: 8,000,000 × 0.000452 = 3,616.
    cells = pdf.numbered_cells(text, "特定排出者全体")
    assert [cells["①"], cells["③"]] == [1001, 3616]
    assert all(
        part in text for part in ("東京電力エナジーパートナー", "0.000452", "4,617", "経済産業大臣", "令和7年度")
    )


def test_a_waste_authority_reports_its_incinerator_on_a_clean_form(qtbot, tmp_path):
    details = {"industry.code": "ごみ処分業", "corporate_number": "8700110005901", "municipality": True}
    window, wizard = begin(qtbot, 2025, name="架空地区清掃組合", employees="40", **details)
    add_site(wizard, "架空クリーンセンター", "ごみ焼却施設")
    answer(wizard, "incineration")
    page = forward(wizard, "incinerators")
    add_row(page.table, furnace="全連続運転", tonnes="60,000", moisture=45, heat_recovery="有")
    fill(page, "paper_and_cloth", 0)
    fill(page, "plastics", 24)

    text = save_reopen_and_export(qtbot, window, tmp_path)

    # 60,000 t × 55 % dry × 24 % plastics = 7,920 t, at the 算定省令's 2.76 t-CO2 for municipal waste plastics.
    assert pdf.numbered_cells(text, "特定排出者全体")["⑤"] == 21859
    assert "環境大臣" in text
