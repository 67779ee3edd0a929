"""A ministry's workbook as a SupplierTable. Anything doubtful refuses the whole file, at its cell."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from pathlib import Path
from statistics import median_low

from msgspec.structs import replace

from santei.exchange.reading import read_file
from santei.exchange.reading.sheet import Cell, Progress, ReadError, Sheet, Unreadable, cell_name, no_progress
from santei.exchange.suppliers import headers
from santei.exchange.suppliers.headers import UNADJUSTED, Header, text_of
from santei.i18n import _, listing
from santei.model.parse import ParseError, as_text, is_blank, parse_number
from santei.model.suppliers import SupplierRow, SupplierTable
from santei.rules import suppliers
from santei.rules.editions import known_years
from santei.rules.supplier_menus import menu_key

_TITLES = {"electricity": "電気事業者別排出係数", "gas": "ガス事業者別排出係数", "heat": "熱供給事業者別排出係数"}
_SECTION = re.compile(r"[【\[(]?(小売電気|一般送配電)事業者[】\])]?")
_FOOT = re.compile(r"[【○〇]?(代替値|全国平均係数)】?(?:\(.*\))?")
_FOOTNOTE_MARK = re.compile(r"[(（]?[※*＊][0-9０-９]?[)）]?")
_DATE = re.compile(r"[RH]?[0-9]{1,4}[./][0-9]{1,2}[./][0-9]{1,2}", re.IGNORECASE)
_UNLIKELY = 30  # times the usual factor; the units that get confused differ by 1,000
_MOST_ROWS = 50_000
_LISTED = 8


@dataclass(frozen=True)
class Loaded:
    table: SupplierTable  # its year is 0 if the file does not say which year's emissions it is for
    likely_year: int  # then the year after that of its data, or 0
    notes: list[str]


def read_supplier_table(path: Path, progress: Progress = no_progress) -> Loaded:
    reader = _Reader()
    for sheet in read_file(path, progress).sheets:
        if not sheet.hidden and sheet.height <= _MOST_ROWS:
            reader.read(sheet)
    if problems := reader.problems or reader.verdict():
        lines = [_("{file} was not loaded.").format(file=path.name), *problems[:_LISTED]]
        if len(problems) > _LISTED:
            lines.append(_("… and {count:,} more.").format(count=len(problems) - _LISTED))
        raise ReadError("\n".join(lines))
    return reader.loaded(path.name)


@cache
def _usual_factor(energy: str) -> Decimal:
    table = next(filter(None, (suppliers.bundled(energy, year) for year in reversed(known_years()))))
    return median_low(row.basic for row in table.rows if row.basic)


def _filled(sheet: Sheet) -> Sheet:
    """A cell merged over a supplier's rows holds for each of them."""
    columns = [list(cells) for cells in sheet.columns]
    for merge in sheet.merges:
        if merge.left < sheet.width and merge.top < sheet.height:
            for row in range(merge.top, min(merge.bottom + 1, sheet.height)):
                columns[merge.left][row] = columns[merge.left][row] or columns[merge.left][merge.top]
    return Sheet(sheet.name, columns=columns, height=sheet.height)


def _name(cell: Cell) -> str:
    return "" if is_blank(cell) else re.sub(r"\s*[\r\n]\s*", "", as_text(cell))


@dataclass
class _Reader:
    energy: str = ""
    unadjusted: bool = False
    problems: list[str] = field(default_factory=list)
    _titles: list[str] = field(default_factory=list)
    _rows: list[SupplierRow] = field(default_factory=list)
    _menus: dict[tuple[str, str, str, bool], set[str]] = field(default_factory=dict)
    _foot: dict[str, Decimal] = field(default_factory=dict)
    _without_factor: list[str] = field(default_factory=list)
    _scales: dict[str, Decimal] = field(default_factory=dict)
    _sheet: Sheet = field(default_factory=Sheet)
    _above: SupplierRow = field(default_factory=SupplierRow)

    def read(self, sheet: Sheet) -> None:
        self._sheet = _filled(sheet)
        header, titles, grid = None, list[str](), "送配電" in sheet.name
        for row in range(sheet.height):
            texts = [text for cell in sheet.row(row) if (text := as_text(cell))]
            if not texts or (header and row in header.rows):
                continue
            if found := headers.header_at(sheet, row):
                if header is None and _is_unadjusted(sheet, titles, found):
                    self.unadjusted = True
                    return
                if header is None:
                    self._titles += titles
                header = found
                if not self._take_units(found):
                    return
            elif section := _section(texts):
                grid, self._above = section == "一般送配電", SupplierRow()
            elif header is None:
                titles += texts
            elif not self._take_foot(header, row):
                self._take_row(header, row, grid)

    def _refuse(self, row: int, column: int, message: str) -> None:
        place = cell_name(row, column)
        self.problems.append(f"[{self._sheet.name}] {place}: {message}" if self._sheet.name else f"{place}: {message}")

    def _take_units(self, header: Header) -> bool:
        known, top = len(self.problems), header.rows.start
        for key, column in header.columns.items():
            if key in ("basic+", "adjusted+", "name+", "menu+"):
                self._refuse(top, column, _("Two columns have this header. Delete the one that is not for this year."))
        for key, name in (("basic", "基礎排出係数"), ("adjusted", "調整後排出係数")):
            if key not in header.columns:
                self._refuse(top, 0, _("The header has no column “{name}”.").format(name=name))
            elif (unit := headers.unit_in(header.labels[key])) is None:
                message = _("The header gives no unit that Santei knows. Write it like (t-CO2/kWh).")
                self._refuse(top, header.columns[key], message)
            elif {self.energy, headers.energy_named(header.labels["name"])} - {"", unit[0]}:
                message = _("The unit is for another kind of energy than the rest of the table. Check the header.")
                self._refuse(top, header.columns[key], message)
            else:
                self.energy, self._scales[key] = unit
        return len(self.problems) == known

    def _factor(self, row: int, column: int, scale: Decimal) -> Decimal | None:
        cell = self._sheet.columns[column][row]
        try:
            if isinstance(cell, Unreadable):
                raise ParseError(cell.reason)
            value = parse_number(_FOOTNOTE_MARK.sub("", cell) if isinstance(cell, str) else cell)
        except ParseError as error:
            self._refuse(row, column, str(error))
            return None
        if value is not None and not 0 <= value * scale <= _usual_factor(self.energy) * _UNLIKELY:
            message = _("{value} cannot be a factor in the header's unit. Check the figure and the unit.")
            self._refuse(row, column, message.format(value=f"{value:f}"))
        return None if value is None else value * scale

    def _take_foot(self, header: Header, row: int) -> bool:
        """代替値 and 全国平均係数, with the figure beside the name or under it."""
        sheet = self._sheet
        name, basic = (text_of(sheet.columns[header.columns[key]][row]) for key in ("name", "basic"))
        for column, cell in enumerate(sheet.row(row)):
            # In a supplier's own row, the word is a remark.
            remark = name not in ("", text_of(cell)) or (basic and column > header.columns["basic"])
            if (match := _FOOT.fullmatch(text_of(cell))) and not remark:
                beside = [(row, other) for other in range(column + 1, sheet.width)]
                if row + 1 < sheet.height:
                    beside.append((row + 1, column))
                scale = (headers.unit_in(match[0]) or ("", self._scales["basic"]))[1]
                for place in beside:
                    if re.match(r"[0-9]", text_of(sheet.columns[place[1]][place[0]])):
                        self._take_foot_value(match[1], *place, scale)
                        break
                return True
        return False

    def _take_foot_value(self, name: str, row: int, column: int, scale: Decimal) -> None:
        value = self._factor(row, column, scale)
        if value is not None and self._foot.setdefault(name, value) != value:
            self._refuse(row, column, _("“{name}” is given twice, with different figures.").format(name=name))
        self._sheet.columns[column][row] = ""

    def _take_row(self, header: Header, row: int, grid: bool) -> None:
        columns = header.columns
        cells = {key: _name(self._sheet.columns[column][row]) for key, column in columns.items()}
        number, name, area, menu = (cells.get(key, "") for key in ("number", "name", "area", "menu"))
        has_factor = bool(cells["basic"] or cells["adjusted"])
        if not (has_factor or menu or (number and name)) or "補正率" in number + name + menu:
            return  # a note
        grid = "送配電" in cells["section"] if cells.get("section") else grid
        above = self._above
        if name and not (name == above.name and number in ("", above.number) and grid == above.grid):
            above = SupplierRow(number, name, grid=grid)
        elif not above.name or number not in ("", above.number):
            self._refuse(row, columns["name"], _("The row has factors but no supplier's name."))
            return
        self._above = found = replace(above, area=area or above.area, menu=menu)
        if not has_factor:
            self._without_factor.append(f"{found.name} {menu}".strip())
            return
        known = len(self.problems)
        basic, adjusted = (self._factor(row, columns[key], self._scales[key]) for key in ("basic", "adjusted"))
        if basic is not None and adjusted is not None:
            self._add(replace(found, basic=basic, adjusted=adjusted), row, columns.get("menu", columns["name"]))
        elif len(self.problems) == known:
            self._refuse(row, columns["basic" if basic is None else "adjusted"], _("One of the two factors is empty."))

    def _add(self, found: SupplierRow, row: int, column: int) -> None:
        """A name that stands in the middle of its rows would give the first of them to the supplier above."""
        menus, key = self._menus.setdefault((found.number, found.name, found.area, found.grid), set()), found.menu
        if menu_key(key) in menus or "" in menus or (menus and not key):
            message = _("The row does not fit the rows above it for {name}. Put each name on its supplier's first row.")
            self._refuse(row, column, message.format(name=found.name))
        menus.add(menu_key(key))
        self._rows.append(found)

    def verdict(self) -> list[str]:
        """Why the table as a whole cannot be used."""
        if not self._rows and self.unadjusted:
            message = _(
                "It is the table of unadjusted factors (未調整排出係数), which is not for reports. "
                "Load the one with 基礎排出係数 and 調整後排出係数."
            )
            return [message]
        if not self._rows:
            return [_("No supplier was found under headers such as 事業者名, 基礎排出係数 and 調整後排出係数.")]
        factors = [row.basic for row in self._rows if row.basic]
        if factors and median_low(factors) * _UNLIKELY < _usual_factor(self.energy):
            return [_("The factors are far too small for the header's unit. Check the figures and the unit.")]
        if len(headers.years_of_use(self._titles)) > 1:
            return [_("The notes name more than one year to use it for. Keep one year's sheets in the file.")]
        return []

    def loaded(self, file: str) -> Loaded:
        # Excel drops the final zeros that the ministries print.
        places = min(int(value.normalize().as_tuple().exponent) for row in self._rows for value in _pair(row))
        step = Decimal(1).scaleb(max(min(places, 0), -20))
        rows = [
            replace(row, basic=row.basic.quantize(step), adjusted=row.adjusted.quantize(step)) for row in self._rows
        ]
        dates = [date for title in self._titles for date in _DATE.findall(text_of(title))]
        table = SupplierTable(
            self.energy,
            next(iter(headers.years_of_use(self._titles)), 0),
            f"{_TITLES[self.energy]}（{dates[-1].upper() + '版' if dates else file}）",
            tuple(rows),
            self._foot.get("代替値"),
            national_average=self._foot.get("全国平均係数"),
        )
        data_year = headers.year_of_results(self._titles) if self.energy == "electricity" else 0
        return Loaded(table, data_year + 1 if data_year else 0, self._notes(table))

    def _notes(self, table: SupplierTable) -> list[str]:
        notes = []
        if names := self._without_factor:
            message = _("Rows with no factor are left out ({count:,}): {names}")
            notes.append(message.format(count=len(names), names=listing(names, 3)))
        wanted = {"代替値", "全国平均係数"} if table.energy == "electricity" else {"代替値"}
        message = _("The file gives no {name}. Santei's own is used, if it has one for that year.")
        return notes + [message.format(name=name) for name in sorted(wanted - self._foot.keys())]


def _section(texts: list[str]) -> str:
    """A line such as 【一般送配電事業者】. Without its brackets, it may be a cell of a supplier's row."""
    found = (_SECTION.fullmatch(text_of(text)) for text in texts if len(texts) == 1 or text.startswith("【"))
    return next((match[1] for match in found if match), "")


def _pair(row: SupplierRow) -> tuple[Decimal, Decimal]:
    return row.basic, row.adjusted


def _is_unadjusted(sheet: Sheet, titles: list[str], header: Header) -> bool:
    """The right table's notes speak of 未調整 too, so only the title and the header count."""
    title = [text for text in titles[:3] if not text.startswith(("○", "〇", "※", "注", "(", "（")) and "。" not in text]
    in_header = "unadjusted" in header.columns and "basic" not in header.columns
    return in_header or UNADJUSTED in text_of(sheet.name + "".join(title))
