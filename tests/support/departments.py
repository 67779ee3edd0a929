"""A fictitious town that hands out workbooks, and its departments filling them in."""

from decimal import Decimal

import openpyxl

from santei.exchange.collecting import handout
from santei.exchange.collecting.requests import Letter, requests
from santei.exchange.importing.batch import Batch
from santei.model.entry import FISCAL_MONTHS, Entry
from support import filers

YEAR = 2025
SUPPLIER = "四国電力"


def months(site, activity, quantity, unit, year=YEAR - 1, only=FISCAL_MONTHS, **details):
    return [Entry(site, activity, Decimal(quantity), unit, year, month, **details) for month in only]


def town(departments):
    """`departments` has the sites of each. Last year each used 900 kWh and 70 L of kerosene a month."""
    sites = [filers.site(name, department=department) for department, names in departments.items() for name in names]
    entries = [
        entry
        for site in sites
        for entry in months(site.name, "電気", 900, "kWh", supplier=SUPPLIER) + months(site.name, "灯油", 70, "L")
    ]
    return filers.project(entries, YEAR, sites)


def hand_out(project, parent):
    """The workbooks, by department."""
    wanted = requests(project, YEAR)
    folder = handout.hand_out(project, YEAR, wanted, Letter(), parent)
    return {Form(path).department: path for path in folder.iterdir()}


class Form:
    """A workbook as its department sees it: only cells that are not locked take input."""

    def __init__(self, path):
        self.path, self.book = path, openpyxl.load_workbook(path)
        self.sheet = self.book["調査票"]
        self.department = self.sheet["A2"].value.removeprefix("回答部署：")
        self.top = next(cell.row for cell in self.sheet["A"] if cell.value == "事業所")
        self.columns = {cell.value.split("\n")[-1]: cell.column for cell in self.sheet[self.top]}

    def cell(self, row, header):
        return self.sheet.cell(row, self.columns[header])

    def row(self, site=None, activity=None):
        """With no names, the first spare row."""
        rows = range(self.top + 1, self.sheet.max_row + 1)
        return next(row for row in rows if [self.sheet.cell(row, n).value for n in (1, 2)] == [site, activity])

    def put(self, row, **cells):
        for header, value in cells.items():
            cell = self.cell(row, header)
            assert not cell.protection.locked, f"{header} of row {row} is locked"
            cell.value = value
        return self

    def fill(self, site, activity, amount, only=FISCAL_MONTHS):
        return self.put(self.row(site, activity), **{f"{month}月": amount for month in only})

    def fill_all(self, *sites, kwh=1000, litres=50):
        for site in sites:
            self.fill(site, "電気", kwh).fill(site, "灯油", litres)
        return self

    def save(self, path=None):
        path = path or self.path
        path.parent.mkdir(parents=True, exist_ok=True)
        self.book.save(path)
        return path


def review(project, *paths, action=None):
    batch = Batch(project, YEAR)
    batch.add_files(paths)
    if action:
        batch.files[-1].action = action
    return batch.review()


def load(project, *paths, action=None):
    found = review(project, *paths, action=action)
    assert not found.errors, (found.failures, found.repeats, [each.problems for each in found.outcomes.values()])
    return found.project


def amount(project, activity, site=None, year=YEAR):
    entries = (one for one in project.entries if (one.year, one.activity) == (year, activity))
    return sum(one.quantity or 0 for one in entries if site in (None, one.site))
