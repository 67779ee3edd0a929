"""Santei's proposal for what each column of a table holds."""

import re
from pathlib import PurePath
from typing import Any

from msgspec.structs import asdict, replace

from santei.exchange import marks
from santei.exchange.importing import titles
from santei.exchange.importing.labels import Meaning, activity_in, narrow, period_in, unit_in
from santei.exchange.importing.layout import NAMING, Layout, find_layouts
from santei.exchange.importing.site_book import SiteBook
from santei.exchange.importing.table import Problem, Table
from santei.exchange.reading.sheet import Source
from santei.i18n import _
from santei.model.entry import FIRST_MONTH
from santei.model.finding import Level
from santei.model.imports import IGNORE, TOTAL, Given, Mapping, Role, Target
from santei.model.text import fold

_SAMPLE = 200  # rows
_PLACE = re.compile(r"(?:(?:場所名?|location)[/()]?)+")
_MULTIPLE = re.compile("[十百千万億]|[0-9]")


def facts_of(given: Given) -> dict[str, Any]:
    return {key: value for key, value in asdict(given).items() if value}


def tables_of(source: Source, sites: SiteBook) -> list[Table]:
    names = frozenset(map(narrow, sites.names))
    tables: list[Table] = []
    for sheet in source.sheets:
        if not sheet.height or marks.is_reference(sheet):
            continue
        for layout in find_layouts(sheet, names):
            tables.append(propose(source, layout, sites, tables[-1] if layout.top else None))
    for table in tables:
        _set_aside(table, tables)
    return tables


def propose(source: Source, layout: Layout, sites: SiteBook, above: Table | None = None) -> Table:
    doubts: list[Problem] = []
    target = _target(layout, sites)
    roles = roles_for(target, layout, sites)
    given = _given(source, layout, roles, sites, above, doubts) if target is Target.ENTRIES else Given()
    mapping = Mapping(target, roles, given)
    return Table(source, layout, mapping, mapping, doubts)


def roles_for(target: Target, layout: Layout, sites: SiteBook) -> tuple[Role, ...]:
    return _site_roles(layout) if target is Target.SITES else _entry_roles(layout, sites)


def _target(layout: Layout, sites: SiteBook) -> Target:
    if not layout.header:
        return Target.SKIP
    roles = _entry_roles(layout, sites)
    fields = {role.field for role in roles}
    names_sites = any(meaning.site_field == "name" for meaning in layout.meanings)
    if names_sites and not fields & {"quantity", "activity", "unit", "month"}:
        return Target.SITES
    return Target.ENTRIES if "quantity" in fields or len(fields & {"site", "activity", "unit"}) > 1 else Target.SKIP


def _site_roles(layout: Layout) -> tuple[Role, ...]:
    fields = [meaning.site_field or (IGNORE if meaning.numbering else "") for meaning in layout.meanings]
    return tuple(Role(key if key == IGNORE or fields.index(key) == column else "") for column, key in enumerate(fields))


def _entry_roles(layout: Layout, sites: SiteBook) -> tuple[Role, ...]:
    meanings = layout.meanings
    has_units = any(meaning.field == "unit" for meaning in meanings)
    roles = [_role(meaning, sites, has_units) for meaning in meanings]
    _date_bare_months(roles)
    _prefer_plain_amounts(roles, meanings)
    _keep_finest_amounts(roles, meanings)
    _drop_rivals(roles, meanings)
    _find_names_by_content(roles, layout, sites)
    _take_place_for_site(roles, layout, sites)
    return tuple(roles)


def _role(meaning: Meaning, sites: SiteBook, has_units: bool) -> Role:
    facts = dict(meaning.facts)
    if site := next(filter(None, map(sites.get, meaning.unknown)), ""):
        facts["site"] = site
    if meaning.numbering or meaning.aside:
        return Role(IGNORE)
    if meaning.field in NAMING:
        return Role(meaning.field)
    if meaning.field not in ("", "quantity"):
        per_unit = meaning.field in ("factor", "adjusted_factor", "heat_value")
        if per_unit and meaning.bracketed:  # in a unit of its own, which may not be Santei's
            return Role()
        return Role(meaning.field, Given(**facts))
    if not (meaning.total or meaning.is_amount or site):
        return Role()
    # An unknown unit is kept, to be asked about: 千L must never pass as L.
    doubtful = [text for text in meaning.bracketed if not has_units or _MULTIPLE.search(text)]
    if doubtful and "unit" not in facts:
        facts["unit"] = doubtful[0]
    return Role(TOTAL if meaning.total else "quantity", Given(**facts))


def _date_bare_months(roles: list[Role]) -> None:
    """In 2025年4月, 5月, 6月 … the first header dates the rest."""
    last = Given()
    for column, role in enumerate(roles):
        if role.field == "quantity" and role.about.month:
            if last.year and not role.about.year and role.about.month == last.month % 12 + 1:
                year = last.year + 1 if role.about.month == FIRST_MONTH else last.year
                roles[column] = replace(role, about=replace(role.about, year=year))
            last = roles[column].about


def _prefer_plain_amounts(roles: list[Role], meanings: list[Meaning]) -> None:
    """Beside a plain 数量, a header that merely mentions an activity or a total is something else."""
    amounts = [meaning for role, meaning in zip(roles, meanings, strict=True) if role.field == "quantity"]
    plain = any(not meaning.unknown and "activity" not in meaning.facts for meaning in amounts)
    long = Role("activity") in roles
    groups = {word for meaning in amounts for word in meaning.unknown}
    for column, (role, meaning) in enumerate(zip(roles, meanings, strict=True)):
        foreign_total = role.field == TOTAL and not groups.issuperset(meaning.unknown)
        if foreign_total or (role.field == "quantity" and role.about.activity and plain and (long or meaning.unknown)):
            roles[column] = Role()


def _keep_finest_amounts(roles: list[Role], meanings: list[Meaning]) -> None:
    """Beside months or activities, a column of amounts that names neither is their total, or is for comparison."""
    amounts = {column: role.about for column, role in enumerate(roles) if role.field == "quantity"}
    monthly = {about.activity for about in amounts.values() if about.month}
    by_activity = any(about.activity for about in amounts.values())
    undated = any(not about.year for about in amounts.values())
    for column, about in amounts.items():
        if not about.month and (about.activity in monthly or (monthly and not about.activity)):
            roles[column] = Role() if about.year and not meanings[column].whole_year else Role(TOTAL, about)
        elif (by_activity and not about.activity) or (about.year and undated and not about.month):
            roles[column] = Role()
    totals = [column for column, role in enumerate(roles) if role.field == TOTAL]
    if not monthly:  # with no months to sum, 上半期 is no total, and it is not the year's amount either
        for column in [column for column in totals if meanings[column].part_of_year]:
            roles[column] = Role()
            totals.remove(column)
    if not amounts and len(totals) == 1:
        roles[totals[0]] = Role("quantity", roles[totals[0]].about)


def _drop_rivals(roles: list[Role], meanings: list[Meaning]) -> None:
    """Of columns that claim the same field, the one with the closest name keeps it. Equal headers both stay."""
    winners: dict[Role, Meaning] = {}
    for column in sorted(range(len(roles)), key=lambda index: (len(meanings[index].unknown), meanings[index].rank)):
        role, meaning = roles[column], meanings[column]
        if role.field not in ("", IGNORE, TOTAL):
            winner = winners.setdefault(claim_of(role), meaning)
            if winner != meaning or (winner is not meaning and role.field == "note"):
                roles[column] = Role()


def claim_of(role: Role) -> Role:
    """Two columns with the same claim would count one fact twice, whatever their units."""
    return replace(role, about=replace(role.about, unit=""))


def _find_names_by_content(roles: list[Role], layout: Layout, sites: SiteBook) -> None:
    """A column headed 種別, 名称 or nothing at all holds the activities or the sites if its cells say so."""
    tests = {"activity": activity_in, "site": sites.get, "unit": unit_in, "month": period_in}
    if not any(role.field == "quantity" for role in roles):
        return
    for key, test in tests.items():
        if any(role.field == key or (role.field == "quantity" and getattr(role.about, key)) for role in roles):
            continue
        for column, role in enumerate(roles):
            headed = key == "month" and layout.labels[column]  # 作成日 is no month of use
            if (role.field == "" or (role.field, key) == ("kind", "activity")) and not headed:
                cells = layout.sheet.columns[column][layout.body.start : layout.body.stop][:_SAMPLE]
                texts = [narrow(cell) for cell in cells if cell != ""]
                named = key == "site" and layout.meanings[column].site_field == "name"
                if named or sum(bool(test(text)) for text in texts) * 2 > len(texts):
                    roles[column] = Role(key)
                    break


def _take_place_for_site(roles: list[Role], layout: Layout, sites: SiteBook) -> None:
    """場所 is the site where nothing else names one. Beside a site, it is a room or an address."""
    if any(role.field in ("site", "site_code") or role.about.site for role in roles):
        return
    places = [column for column in range(len(roles)) if _PLACE.fullmatch(fold(layout.heading(column)))]
    if places and "site" not in titles.facts_in_title(layout, sites) | titles.facts_in_name(layout.sheet.name, sites):
        roles[places[0]] = Role("site")


def _given(
    source: Source, layout: Layout, roles: tuple[Role, ...], sites: SiteBook, above: Table | None, doubts: list[Problem]
) -> Given:
    amounts = [role.about for role in roles if role.field == "quantity"]
    fields = {role.field for role in roles}
    covered = {key for key in Given.__struct_fields__ if key in fields or all(getattr(item, key) for item in amounts)}
    if "site_code" in fields:
        covered.add("site")
    in_file_name = titles.facts_in([narrow(PurePath(source.name).stem)], sites)
    facts = {key: value for key, value in in_file_name.items() if key != "unit"}
    facts |= titles.facts_in_name(layout.sheet.name, sites)
    if above is not None:  # a table further down shares the sheet's title, or just continues the one above
        shared = facts_of(above.proposed.given)
        facts |= {key: shared[key] for key in shared if key == "year" or not titles.title_lines(layout)}
    stated = titles.facts_in_title(layout, sites)
    facts |= stated
    if re.fullmatch("[百千万]+", stated.get("unit", "")):
        message = _("The title gives the unit as “{unit}”, which is not applied. Write the whole unit, like 千kWh.")
        doubts.append(Problem(Level.WARNING, "import.title_unit", message.format(unit=stated["unit"])))
    if titles.is_day(layout.sheet.name) and "year" not in facts and not covered & {"year", "month"}:
        message = _("The sheet is named after a day, which does not date its rows. Check their year and month.")
        doubts.append(Problem(Level.WARNING, "import.sheet_day", message))
    if "site" not in covered and "site" not in stated:
        guess = titles.site_in_heading(layout) or facts.get("site") or titles.site_in_sheet_name(layout.sheet.name)
        if guess and guess != facts.get("site"):
            message = _("No column names the site, so “{name}” is taken as its name. Check that it is one.")
            doubts.append(Problem(Level.WARNING, "import.site_guessed", message.format(name=guess)))
        facts["site"] = guess or (above.proposed.given.site if above and "activity" in stated else "")
    # A title's unit and year still serve rows that leave theirs out.
    return Given(**{key: value for key, value in facts.items() if key not in covered - {"unit", "year"}})


def _set_aside(table: Table, tables: list[Table]) -> None:
    """Hidden, example and summary sheets are not read unless the user asks, and that is said."""
    sheet = table.layout.sheet
    if table.mapping.target is Target.SKIP:
        return
    details = [other for other in tables if other.proposed.target is Target.ENTRIES and not other.layout.sheet.hidden]
    details = [other for other in details if not _is_aside(other.layout.sheet.name)]
    if sheet.hidden:
        level, message = Level.WARNING, _("The sheet is hidden, so it is not read. If it counts, choose to read it.")
    elif titles.is_example(sheet.name):
        level, message = Level.NOTE, _("The sheet is an example, so it is not read.")
    elif titles.is_summary(sheet.name) and details and table.mapping.target is Target.ENTRIES:
        level = Level.WARNING
        message = _("The sheet seems to be a summary or for reference, so it is not counted with the others.")
    else:
        return
    table.mapping = table.proposed = replace(table.mapping, target=Target.SKIP)
    table.doubts = [Problem(level, "import.sheet_aside", message)]


def _is_aside(name: str) -> bool:
    return titles.is_summary(name) or titles.is_example(name)
