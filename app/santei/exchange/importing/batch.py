"""Files on their way into a project. Nothing changes until `Review.project` is taken, whole."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain
from operator import attrgetter
from pathlib import Path

from msgspec.structs import replace

from santei.engine.leak_register import Register
from santei.exchange.importing import memory, own
from santei.exchange.importing.checks import read_table, say_other_years
from santei.exchange.importing.doubles import say_doubles
from santei.exchange.importing.intake import Intake
from santei.exchange.importing.names import Key, Question, Resolver, key_of
from santei.exchange.importing.proposal import tables_of
from santei.exchange.importing.reconcile import Fitted, without_answered_blanks
from santei.exchange.importing.repeats import Action, Facts, History, Repeat, facts_stated
from santei.exchange.importing.site_book import SiteBook
from santei.exchange.importing.sites import merged_sites, with_sites_of
from santei.exchange.importing.table import Outcome, Table
from santei.exchange.naming import unused
from santei.exchange.reading import files_in, legible, read_file, read_pasted
from santei.exchange.reading.sheet import Progress, ReadError, Source, no_progress
from santei.i18n import _
from santei.model.entry import Entry
from santei.model.filer import Site
from santei.model.finding import Level
from santei.model.imports import ImportedFile, ImportMemory, NameChoice, Target
from santei.model.project import Project

_STEPS = 1000  # of progress, for each file


@dataclass(eq=False)
class File:
    name: str
    source: Source | None = None
    failure: str = ""  # why it cannot be read
    tables: list[Table] = field(default_factory=list)
    twin: "File | None" = None  # an earlier file of this batch with the same content
    action: Action | None = None  # the user's choice
    known: bool = False  # a return that has been loaded before, unchanged

    @property
    def digest(self) -> str:
        return self.source.digest if self.source else ""


def action_for(file: File, repeat: Repeat) -> Action | None:
    """None while the user has to say, because the file may be a correction or another one of the same name."""
    chosen = None if file.action is Action.KEEP and not repeat.question else file.action
    return chosen or (Action.REPLACE if repeat.certain else None)


@dataclass
class Review:
    """What importing would do."""

    outcomes: dict[Table, Outcome]
    failures: dict[File, str]
    repeats: dict[File, Repeat]
    questions: list[Question]
    entries: list[Entry]
    project: Project  # after the import

    @property
    def errors(self) -> int:
        problems = chain.from_iterable(outcome.problems for outcome in self.outcomes.values())
        undecided = sum(action_for(file, repeat) is None for file, repeat in self.repeats.items())
        return len(self.failures) + undecided + sum(problem.level is Level.ERROR for problem in problems)


class Batch:
    def __init__(self, project: Project, year: int) -> None:
        self.project, self.year = project, year
        self.files: list[File] = []
        self.choices: dict[Key, NameChoice] = {key_of(choice): choice for choice in project.imports.names}
        self._read: dict[Table, tuple[object, Outcome]] = {}

    @property
    def tables(self) -> list[Table]:
        return [table for file in self.files if file.action is not Action.LEAVE_OUT for table in file.tables]

    def settle_year(self, year: int) -> None:
        """Name the year of a batch that began with 0. Only tables with undated rows are read again."""
        self.year = year
        for table, (_state, outcome) in list(self._read.items()):
            if 0 in map(attrgetter("year"), outcome.entries):
                del self._read[table]

    def add_files(self, paths: Iterable[Path], progress: Progress = no_progress) -> None:
        """Folders are opened. If `progress` cancels, no file is added."""
        paths = files_in(paths)
        files: list[File] = []
        for number, path in enumerate(paths):
            step = _part_of(progress, number, len(paths), path.name)
            step(0, 1, "")
            taken = {file.name for file in (*self.files, *files)}
            shared = path.name in taken or any(other.name == path.name and other != path for other in paths)
            name = unused(legible(f"{path.resolve().parent.name}/{path.name}" if shared else path.name), taken)
            try:
                files.append(File(name, read_file(path, step)))
            except ReadError as error:
                files.append(File(name, failure=str(error)))
        self._admit(files)

    def add_text(self, text: str) -> None:
        taken = {file.name for file in self.files} | {file.name for file in self.project.imports.files}
        name = unused(_("Pasted table"), taken)
        self._admit([File(name, read_pasted(text, name))])

    def _admit(self, files: list[File]) -> None:
        """Site lists are read first, so that the other files can name their sites in titles and headers."""
        sites = self.sites()
        for file in files:
            if file.source is not None:
                file.source.name = file.name
                file.twin = next((each for each in self.files if each.digest == file.digest), None)
                file.known = any(one.digest == file.digest for one in self.project.imports.returns)
                file.action = Action.LEAVE_OUT if file.twin or file.known else None
                self._propose(file, sites)
            self.files.append(file)
        if len((listed := self.sites()).names) > len(sites.names):
            for file in files:
                self._propose(file, listed)

    def _propose(self, file: File, sites: SiteBook) -> None:
        file.tables = tables_of(file.source, sites) if file.source else []
        for table in file.tables:
            own.recognise(table)
            memory.recall(table, self.project.imports.mappings)

    def _listed_sites(self) -> tuple[Site, ...]:
        lists = [table for table in self.tables if table.mapping.target is Target.SITES]
        listed = (self._outcome(table, SiteBook(), no_progress).sites for table in lists)
        return merged_sites(self.project.sites, chain.from_iterable(listed)) if lists else self.project.sites

    def sites(self) -> SiteBook:
        return SiteBook(self._listed_sites())

    def _outcome(self, table: Table, sites: SiteBook, progress: Progress) -> Outcome:
        """A copy of what the table gives, which is read again only after a change."""
        by_code = sites.names if table.columns_of("site_code") else None
        state = (table.layout.header, table.mapping, dict(table.fixes), set(table.left_out), by_code)
        if table not in self._read or self._read[table][0] != state:
            self._read[table] = state, read_table(table, self.year, sites, progress)
        outcome = self._read[table][1]
        return dataclasses.replace(outcome, problems=list(outcome.problems))

    def read(self, progress: Progress = no_progress) -> dict[Table, Outcome]:
        sites, tables = self.sites(), self.tables
        return {
            table: self._outcome(table, sites, _part_of(progress, number, len(tables), table.name))
            for number, table in enumerate(tables)
        }

    def review(self, progress: Progress = no_progress, ask: bool = True) -> Review:
        """With `ask`, names are checked and the user's choices applied; without, that is left to the engine."""
        outcomes = self.read(progress)
        listed = self._listed_sites()
        resolver = Resolver(SiteBook(listed), self._valid_choices(listed), self.project.supplier_tables)
        for table, outcome in outcomes.items():
            self._name_entries(outcome, resolver, ask)
            say_other_years(outcome, self.year)
            if table.source.open_elsewhere and table.mapping.target is not Target.SKIP:
                message = _("The file is open in Excel. Changes that are not yet saved there are not read.")
                outcome.report(Level.WARNING, "open", message)
        files = [file for file in self.files if file.action is not Action.LEAVE_OUT]
        failures = {file: failure for file in files if (failure := _failure(file))}
        new = {file: list(chain.from_iterable(outcomes[table].entries for table in file.tables)) for file in files}
        origins = {file: origin for file in files if (origin := own.origin_of(file.tables))}
        fitting = {file: new.pop(file) for file in origins}
        _say_restated(new, outcomes)
        history = History(self.project)
        repeats = {
            file: repeat
            for file, entries in new.items()
            if (repeat := history.repeat_of(file.name, file.digest, entries))
        }
        entries, project = self._merged(new, repeats, history, listed)
        plain = (outcomes[table] for file in new for table in file.tables)
        say_doubles(plain, (site.name for site in project.sites))
        if fitting:
            intake = Intake(project, self.year)
            for file, stated in fitting.items():
                fitted = intake.take(file.name, file.digest, origins[file], stated, file.action)
                if fitted.repeat:
                    repeats[file] = fitted.repeat
                _say_fitted(file, fitted, outcomes)
            entries, project = intake.staying(entries), intake.project()
        return Review(outcomes, failures, repeats, list(resolver.questions.values()), entries, project)

    def _name_entries(self, outcome: Outcome, resolver: Resolver, ask: bool) -> None:
        before = len(outcome.entries)
        outcome.entries = resolver.resolve(outcome.entries) if ask else resolver.with_sites_unified(outcome.entries)
        if register := Register(self.project.assets):
            outcome.entries = [one if one.substance else register.with_refrigerant(one) for one in outcome.entries]
        if left_out := before - len(outcome.entries):
            message = _("{count:,} entries are left out because of their names, as you chose.")
            outcome.report(Level.NOTE, "names_left_out", message.format(count=left_out))

    def _valid_choices(self, sites: tuple[Site, ...]) -> dict[Key, NameChoice]:
        names = {"", *(site.name for site in sites)}
        return {key: choice for key, choice in self.choices.items() if choice.site in names}

    def _merged(
        self, new: dict[File, list[Entry]], repeats: dict[File, Repeat], history: History, sites: tuple[Site, ...]
    ) -> tuple[list[Entry], Project]:
        project, added = self.project, list[Entry]()
        gone = {
            name for file, each in repeats.items() if action_for(file, each) is Action.REPLACE for name in each.names
        }
        taken = history.names - gone
        records = [record for record in project.imports.files if record.name in taken]
        for file, entries in new.items():
            if entries:
                name = unused(file.name, taken)  # each import keeps a name of its own, to be replaced alone
                taken.add(name)
                added += entries if name == file.name else [replace(entry, file=name) for entry in entries]
                records.append(ImportedFile(name, file.digest))
        mappings = dict(project.imports.mappings)
        for table in self.tables:
            mappings |= memory.remember(table)
        return added, replace(
            project,
            sites=with_sites_of(sites, added),
            entries=(*without_answered_blanks([one for one in project.entries if one.file not in gone], added), *added),
            imports=ImportMemory(mappings, tuple(self.choices.values()), tuple(records), project.imports.returns),
        )


def _say_fitted(file: File, fitted: Fitted, outcomes: dict[Table, Outcome]) -> None:
    """The tables are left with the entries that they really add."""
    tables = [table for table in file.tables if table.mapping.target is Target.ENTRIES]
    for table in tables:
        sheet, body = table.layout.sheet.name, table.layout.body
        mine = (entry for entry in fitted.entries if entry.sheet == sheet and entry.row - 1 in body)
        outcomes[table].entries = list(mine) if len(tables) > 1 else fitted.entries
    if fitted.beside:
        message = _("The department's earlier return ({names}) answers other rows, so it is counted as well.")
        outcomes[tables[0]].report(Level.WARNING, "beside", message.format(names=_(", ").join(fitted.beside)))


def _say_restated(new: dict[File, list[Entry]], outcomes: dict[Table, Outcome]) -> None:
    if len(new) < 2:
        return
    seen = Facts()
    for file, entries in new.items():
        facts = facts_stated(entries)
        if others := seen.restated_by(facts):
            message = _("{other} has the same sites, activities and months. Both are counted: is one a correction?")
            outcome = next(outcomes[table] for table in file.tables if outcomes[table].entries)
            outcome.report(Level.WARNING, "restated", message.format(other=others[0]))
        seen.add(file.name, facts)


def _failure(file: File) -> str:
    if file.failure or any(table.mapping.target is not Target.SKIP or table.remembered for table in file.tables):
        return file.failure
    if file.tables and any(table.mapping != table.proposed for table in file.tables):
        return ""
    message = _(
        "No table to read was found in {file}. It needs a visible header such as 事業所, 活動, 数量, 単位. "
        "If it has one and is a CSV file, save it as “CSV UTF-8”."
    )
    return message.format(file=file.name)


def _part_of(progress: Progress, number: int, parts: int, name: str) -> Progress:
    return lambda done, total, _what: progress(number * _STEPS + done * _STEPS // max(total, 1), parts * _STEPS, name)
