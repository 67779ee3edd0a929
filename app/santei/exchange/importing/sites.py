"""A mapped table as a list of sites."""

from collections.abc import Iterable
from decimal import Decimal
from operator import attrgetter
from typing import Any, TypeVar

import msgspec
from msgspec.structs import asdict, replace

from santei.exchange.columns import SITE_COLUMNS, parse_name
from santei.exchange.importing.body import Body, Parser
from santei.exchange.importing.labels import is_remark, is_total
from santei.exchange.importing.site_book import SiteBook
from santei.exchange.importing.table import Outcome, Table
from santei.exchange.reading.sheet import Cell
from santei.i18n import _
from santei.model.codes import ENERGY_NUMBER, INDUSTRY_CODE, POSTAL_CODE, Code
from santei.model.entry import Entry
from santei.model.filer import Address, Contact, Industry, Site
from santei.model.finding import Level
from santei.model.parse import ParseError, as_text, is_blank, parse_quantity
from santei.model.text import fold
from santei.rules import industries
from santei.rules.offices import find_prefecture, split_address

R = TypeVar("R", bound=msgspec.Struct)
_CODES = {"postal_code": POSTAL_CODE, "industry": INDUSTRY_CODE, "energy_number": ENERGY_NUMBER}


def read_sites(table: Table, outcome: Outcome) -> None:
    body = Body(table, outcome)
    body.fill_merged()
    name_column = table.columns_of("name")[0]
    _drop_other_rows(body, name_column)
    outcome.unread_rows = {body.start + row for row in body.dropped}
    values = {
        role.field: body.parsed(body.columns[column], _parser(role.field, body.columns[column]), column, body.bad)
        for column, role in enumerate(table.mapping.roles)
        if role.field in SITE_COLUMNS
    }
    seen: dict[str, Site] = {}
    for row in body.kept(range(body.size)):
        if row not in body.bad:
            site = _site({key: column[row] for key, column in values.items()})
            if not site.name:
                message = _("The site has no name. Type one, or leave the row out.")
                body.report(Level.ERROR, "cell", message, row, name_column)
            elif seen.setdefault(fold(site.name), site) != site:
                message = _("“{name}” is listed twice with different details. Rename one, or leave one out.")
                body.report(Level.ERROR, "site_twice", message.format(name=site.name), row, name_column)
    outcome.sites = list(seen.values())


def _drop_other_rows(body: Body, name_column: int) -> None:
    for row in range(body.size):
        filled = [cells[row] for cells in body.columns if not is_blank(cells[row])]
        if not filled or is_total(as_text(body.columns[name_column][row]) or as_text(filled[0])):
            body.dropped.add(row)
        elif is_remark(filled[0]) and (len(filled) == 1 or as_text(filled[0]).startswith("#")):
            body.report(Level.NOTE, "row_unread", _("The row is a remark, so it is not read."), row)
            body.dropped.add(row)


def _parser(key: str, cells: list[Cell]) -> Parser:
    if key in _CODES:
        return lambda cell: _code(_CODES[key], cell)
    if key == "code":  # a code that kept its zeros shows the width of those that lost them
        width = max((len(text) for text in map(as_text, cells) if text.startswith("0") and text.isdecimal()), default=0)
        return lambda cell: name.zfill(width) if (name := parse_name(cell)).isdecimal() else name
    return {"floor_area": _area, "phone": _phone}.get(key, parse_name)


def _code(code: Code, cell: Cell) -> str:
    text = parse_name(cell)
    text = code.clean(text.zfill(code.length) if isinstance(cell, float) and code is not INDUSTRY_CODE else text)
    if code is POSTAL_CODE and text.isdecimal() and len(text) >= code.length - 2:  # 北海道 starts with 00
        text = code.clean(text.zfill(code.length))
    if problem := code.problem(text):
        raise ParseError(problem)
    return text


def _area(cell: Cell) -> Decimal | None:
    area, unit = parse_quantity(cell)
    if fold(unit) not in ("", "m2", "平米") or (area is not None and area < 0):
        raise ParseError(_("Write the floor area as a number of square metres."))
    return area


def _phone(cell: Cell) -> str:
    text = parse_name(cell)
    return "0" + text if text.isdecimal() and len(text) in (9, 10) and text[0] != "0" else text


def _site(values: dict[str, Any]) -> Site:
    prefecture = find_prefecture(values.get("prefecture", ""))
    stated = Address(values.get("postal_code", ""), prefecture.name if prefecture else values.get("prefecture", ""))
    address = _updated(split_address(values.get("address", "")), stated)
    if city := values.get("city"):
        address = replace(address, city=city, street=(address.city + address.street).removeprefix(city))
    code = values.get("industry", "")
    as_written = (values.keys() - {"address", "industry", "contact"}).intersection(Site.__struct_fields__)
    return Site(
        **{key: values[key] for key in as_written},
        address=address,
        industry=industries.find(code) or Industry(code),
        contact=Contact(name=values.get("contact", ""), phone=values.get("phone", "")),
    )


def _updated(old: R, new: R) -> R:
    """`old` with whatever `new` states. An empty cell erases nothing."""
    changes = {}
    for (key, value), default in zip(asdict(new).items(), asdict(type(new)()).values(), strict=True):
        if value != default:
            changes[key] = _updated(getattr(old, key), value) if isinstance(value, Address | Contact) else value
    return replace(old, **changes)


def merged_sites(known: Iterable[Site], listed: Iterable[Site]) -> tuple[Site, ...]:
    sites = {site.name: site for site in known}
    book = SiteBook(sites.values())
    for site in listed:
        name = book.get(site.name)
        sites[name or site.name] = _updated(sites[name], replace(site, name=name)) if name else site
        book.add(sites[name or site.name])
    return tuple(sites.values())


def with_sites_of(sites: tuple[Site, ...], entries: Iterable[Entry]) -> tuple[Site, ...]:
    """`sites`, then those that only the entries name."""
    known = {"", *(site.name for site in sites)}
    named = dict.fromkeys(map(attrgetter("site"), entries))
    return (*sites, *(Site(name) for name in named if name not in known))
