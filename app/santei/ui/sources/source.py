"""A kind of record from which entries are derived, and what each such record comes to."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from santei.engine import answers, explain
from santei.engine.result import Line
from santei.methods.derive import concerns
from santei.methods.working import Working
from santei.model.entry import Entry
from santei.model.finding import Finding, SanteiError
from santei.ui.kit.binding import read_path
from santei.ui.kit.step import Step
from santei.ui.kit.wizard import State, StepSpec, state_of
from santei.ui.session import Session


@dataclass(frozen=True)
class Outcome:
    """A derived entry in one scheme: its lines, or why it has none."""

    entry: Entry
    lines: list[Line]
    reason: str

    @property
    def value(self) -> Fraction | None:
        return total([self])


def total(outcomes: Iterable[Outcome]) -> Fraction | None:
    """In t-CO2, or None if nothing is counted."""
    values = [line.value for outcome in outcomes for line in outcome.lines]
    return sum(values, Fraction(0)) if values else None


@dataclass(frozen=True)
class Source:
    key: str  # of the wizard step
    topic: str
    path: str  # of the records in a Year
    record_type: type
    activities: tuple[str, ...]
    derive: Callable[[Any, int], Working]
    scheme: str

    def shows(self, session: Session, record: Any) -> bool:
        """SHK is filed by each body; the municipal total covers them all."""
        return self.scheme != "shk" or session.calculator.site(record.site).body == session.body or not record.site

    def records(self, session: Session) -> list[Any]:
        return [record for record in read_path(session.facts, self.path) if self.shows(session, record)]

    def findings(self, session: Session) -> list[Finding]:
        def find() -> list[Finding]:
            found = (
                one
                for one in session.calculator.derivation_findings(session.year)
                if self.owns(one) and self.shows(session, one.subject) and concerns(one, self.scheme)
            )
            return answers.apply(found, session.facts.answers)

        return session.memo((self, "findings"), find)

    def owns(self, finding: Finding) -> bool:
        subject = finding.subject
        if isinstance(subject, Entry):
            return bool(subject.derivation) and subject.activity in self.activities
        return isinstance(subject, self.record_type)

    def outcomes(self, session: Session, record: Any) -> list[Outcome]:
        try:
            site = session.calculator.site_inventory(self.scheme, session.year, record.site)
        except SanteiError:  # the wizard says why nothing can be calculated
            site = None
        lines, outside = (site.lines, site.outside) if site else ([], [])
        # The calculator derived its own entries, which are equal to these but not the same objects.
        counted = {entry: entry for line in lines if line.entries[0].derivation for entry in line.entries}
        reasons = {entry: part.reason for part in outside if part.entries[0].derivation for entry in part.entries}
        return [
            Outcome(entry, explain.entry_lines(session.calculator, self.scheme, session.year, counted[entry]), "")
            if entry in counted
            else Outcome(entry, [], reasons.get(entry, ""))
            for entry in self.derive(record, session.year).entries
        ]

    def spec(self, title: str, build: Callable[[Session], Step]) -> StepSpec:
        return StepSpec(
            self.key,
            title,
            build,
            state=self._state,
            applies=lambda session: bool(session.facts.topics.get(self.topic) or self.records(session)),
            owns=self.owns,
        )

    def _state(self, session: Session) -> State:
        if read_path(session.facts, self.path) and not self.records(session):
            return State.NONE  # the question was answered yes for another body's
        return state_of(self.findings(session), self._answered(session))

    def _answered(self, session: Session) -> bool:
        """Ledger rows can stand in for the records."""
        typed = session.calculator.entries_of(*self.activities)
        return bool(self.records(session)) or any(entry.year == session.year for entry in typed)
