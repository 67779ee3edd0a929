"""Spreadsheets made on the spot, and what reading them gives."""

import csv
import io
import shutil
import subprocess
import zipfile

import openpyxl
import pytest

from santei.exchange.ledger import read_ledgers
from santei.model.entry import FISCAL_MONTHS
from santei.model.finding import Level

HEADER = ["事業所", "活動", "数量", "単位"]
MONTHS = [f"{month}月" for month in FISCAL_MONTHS]
needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")


def write_csv(path, rows, encoding="utf-8", **dialect):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, **dialect).writerows(rows)
    return path


def write_xlsx(path, sheets, merge=(), change=None):
    """`sheets` is rows, or rows by sheet name. `merge` and `change` work on the last sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    for cells in merge:
        sheet.merge_cells(cells)
    if change:
        change(sheet)
    path.parent.mkdir(parents=True, exist_ok=True)
    book.save(path)
    return path


def write_xls(path, rows, change=None):
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet1", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    if change:
        change(sheet)
    book.save(str(path))
    return path


def rewrite(path, edit, part="xl/worksheets/sheet1.xml"):
    """Change one part of a workbook's XML, as another program might have written it."""
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in dict.fromkeys([*old.namelist(), part]):
            data = old.read(name) if name in old.namelist() else b""
            new.writestr(name, edit(data) if name == part else data)
    return path


def resaved(folder, kind, *paths):
    """The files as LibreOffice saves them."""
    profile = f"-env:UserInstallation={(folder / '.profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    return [folder / f"{path.stem}.{kind.partition(':')[0]}" for path in paths]


class Read:
    def __init__(self, *paths, year=2025):
        self.project, self.findings = read_ledgers(paths, year)
        self.entries = self.project.entries
        self.errors = [finding for finding in self.findings if finding.level is Level.ERROR]
        self.warnings = [finding for finding in self.findings if finding.level is Level.WARNING]
        self.trouble = [
            (finding.code.removeprefix("import."), finding.where) for finding in self.errors + self.warnings
        ]

    def facts(self, *fields):
        fields = fields or ("site", "activity", "quantity", "unit")
        return [tuple(getattr(entry, field) for field in fields) for entry in self.entries]
