"""The questions "which of these do you do?", set against what the year holds. Both span all bodies."""

from functools import cache

from santei.engine import answers
from santei.engine.calculator import Calculator
from santei.i18n import _
from santei.model.finding import Finding, Level
from santei.model.project import Year
from santei.rules.catalogue import Topic, catalogue
from santei.rules.terms import categories_of

Schemes = tuple[str, ...]

SHK: Schemes = ("shk", "energy")  # the crude-oil test reads the energy scheme


@cache
def activities_of(topic: str, year: int, schemes: Schemes) -> list[str]:
    """The activities of a topic that one of the schemes counts."""
    return [
        name
        for name, activity in catalogue().activities.rows.items()
        if activity.topic == topic and any(categories_of(name, year, scheme) for scheme in schemes)
    ]


def asked(calculator: Calculator, year: int, schemes: Schemes) -> list[Topic]:
    covered = calculator.edition(year).topics if "shk" in schemes else ()
    return [
        topic
        for topic in catalogue().topics.values()
        if activities_of(topic.id, year, schemes) and (not covered or topic.id in covered)
    ]


def entered(calculator: Calculator, year: int) -> set[str]:
    """The activities that have rows in the year's ledger."""
    return {pattern.activity.name for pattern in calculator.patterns(year) if pattern.activity}


def derived_topics(facts: Year) -> set[str]:
    """The topics whose entries follow from herds, crops and incinerators."""
    sources = {"livestock": facts.farm.herds, "crops": facts.farm.crops, "incineration": facts.incinerators}
    return {topic for topic, records in sources.items() if records}


def in_use(calculator: Calculator, year: int) -> set[str]:
    """The topics for which the year holds something."""

    def gather() -> set[str]:
        activities = catalogue().activities.rows
        return derived_topics(calculator.project.year(year)) | {
            activities[name].topic for name in entered(calculator, year)
        }

    return calculator.memo(("topics in use", year), gather)


def check(calculator: Calculator, year: int, schemes: Schemes) -> list[Finding]:
    """A warning for each topic that is answered yes and has nothing entered."""
    facts = calculator.project.year(year)
    empty = {topic for topic, yes in facts.topics.items() if yes}
    if not empty or not (empty := empty - in_use(calculator, year)):
        return []
    message = _("You answered yes, but nothing is entered. Enter the amounts, or change the answer.")
    found = (
        Finding(Level.WARNING, "topics.empty", message, topic.label, field=topic.id)
        for topic in asked(calculator, year, schemes)
        if topic.id in empty
    )
    return answers.apply(found, facts.answers)
