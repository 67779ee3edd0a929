"""Fields are declared once, and serve as the rows of a form or the columns of a table."""

import datetime
from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from operator import attrgetter
from typing import TYPE_CHECKING, Any, ClassVar

from msgspec import Struct

from santei.i18n import _, pgettext
from santei.model.parse import ParseError, as_text, parse_date, parse_quantity, parse_yes_no, quoted
from santei.model.text import fold, grouped
from santei.ui.kit.binding import default_at, read_path, write_path

if TYPE_CHECKING:
    from santei.engine.result import Explanation

_CANDIDATES_NAMED = 6
_WORDS_WIDTH = 16  # a column this wide holds words, which gain from more room
_ALL_PLACES = 45  # more than any number that can be typed


@dataclass(frozen=True)
class Option:
    value: Any
    label: str = ""  # empty: the value
    detail: str = ""  # shown beside the label in the list
    aliases: Sequence[str] = ()  # other words that mean it

    def __str__(self) -> str:
        return self.label or str(self.value)

    def names(self) -> list[str]:
        return [fold(name) for name in (str(self), *self.aliases, self.value) if isinstance(name, str)]


Options = Iterable[Option | str]


@dataclass(frozen=True, eq=False)
class Field:
    path: str  # dotted, from the record; findings name it as their `field`
    label: str
    _: KW_ONLY
    hint: str = ""
    required: bool = False
    width: int = 0  # in half-width characters
    check: Callable[[Any, Any], str | None] | None = None  # (value, record): why an entered value is refused
    applies: Callable[[Any], bool] | None = None
    get: Callable[[Any], Any] | None = None
    put: Callable[[Any, Any], Any] | None = None  # (record, value): the new record
    unit: str = ""

    blank: ClassVar[Any] = None
    usual_width: ClassVar[int] = 16

    @property
    def editable(self) -> bool:
        return True

    @property
    def right_aligned(self) -> bool:
        return False

    @property
    def stretches(self) -> bool:
        return not self.right_aligned and (self.width or self.usual_width) >= _WORDS_WIDTH

    def could_show(self, word: str) -> bool:
        """Whether a filter need look for a word in this column."""
        return not self.right_aligned or not word.strip("0123456789.-")

    def sort_key(self, record: Any) -> tuple[bool, Any]:
        """Empty cells go last."""
        value = self.value(record)
        return (True, 0) if value in (None, "") else (False, value)

    def applies_to(self, record: Any) -> bool:
        return self.applies is None or self.applies(record)

    def value(self, record: Any) -> Any:
        return self.get(record) if self.get else read_path(record, self.path)

    def values(self, records: Sequence[Any]) -> list[Any]:
        direct = self.get is None and self.path.isidentifier() and records and isinstance(records[0], Struct)
        return list(map(attrgetter(self.path) if direct else self.value, records))

    def text(self, record: Any) -> str:
        value = self.value(record)
        return "" if value is None else self.format(value, record)

    def format(self, value: Any, record: Any) -> str:
        return str(value)

    def parse(self, text: str, record: Any) -> Any:
        raise NotImplementedError

    def enter(self, record: Any, text: str) -> Any:
        """The record with what was typed or pasted. Raises a SanteiError that says what is wrong."""
        return self.store(record, self.parse(text, record) if text.strip() else None)

    def store(self, record: Any, value: Any) -> Any:
        if value is None:
            value = self.blank if self.put else default_at(record, self.path, self.blank)
        elif self.check and (problem := self.check(value, record)):
            raise ParseError(problem)
        return self.put(record, value) if self.put else write_path(record, self.path, value)


@dataclass(frozen=True, eq=False, kw_only=True)
class TextField(Field):
    multiline: bool = False
    placeholder: str = ""
    clean: Callable[[str], str] | None = None

    blank = ""
    usual_width = 24

    def parse(self, text: str, record: Any) -> str:
        text = as_text(text if self.multiline else " ".join(text.splitlines()))
        return self.clean(text) if self.clean else text


@dataclass(frozen=True, eq=False, kw_only=True)
class NumberField(Field):
    minimum: Decimal | int | None = 0
    maximum: Decimal | int | None = None
    integer: bool = False
    percent: bool = False  # stored as a share of one; shown, typed and limited in per cent
    grouping: bool = True

    usual_width = 14

    def __post_init__(self) -> None:
        if self.percent and not self.unit:
            object.__setattr__(self, "unit", "%")

    @property
    def right_aligned(self) -> bool:
        return True

    def format(self, value: Any, record: Any) -> str:
        text = grouped(value * 100 if self.percent else value, _ALL_PLACES)
        return text if self.grouping else text.replace(",", "")

    def parse(self, text: str, record: Any) -> Decimal | int | None:
        number, unit = parse_quantity(text)
        if number is None:
            return None
        if unit and unit != self.unit and (fold(unit) != fold(self.unit) or unit.isascii()):
            message = _("Write the number alone, without “{unit}”.")
            if self.unit:
                message = _("This field is in {expected}, not “{unit}”. Convert the amount and write the number alone.")
            raise ParseError(message.format(unit=quoted(unit), expected=self.unit))
        self._check_range(number)
        return int(number) if self.integer else number / 100 if self.percent else number

    def _check_range(self, number: Decimal) -> None:
        if self.integer and number != number.to_integral_value():
            raise ParseError(_("Write a whole number."))
        if self.minimum is not None and number < self.minimum:
            raise ParseError(_("Write a number that is {limit} or more.").format(limit=grouped(self.minimum)))
        if self.maximum is not None and number > self.maximum:
            raise ParseError(_("Write a number that is {limit} or less.").format(limit=grouped(self.maximum)))


@dataclass(frozen=True, eq=False, kw_only=True)
class DateField(Field):
    usual_width = 13

    def format(self, value: datetime.date, record: Any) -> str:
        return f"{value.year}/{value.month:02}/{value.day:02}"

    def parse(self, text: str, record: Any) -> datetime.date | None:
        return parse_date(text)


@dataclass(frozen=True, eq=False, kw_only=True)
class ChoiceField(Field):
    choices: Options | Callable[[Any], Options] = ()
    free: bool = False  # text that is not in the list is kept
    search: Callable[[str, Any], Options] | None = None  # replaces the search by parts of a name

    blank: ClassVar[Any] = ""
    usual_width = 20

    def options(self, record: Any) -> list[Option]:
        return _options(self.choices(record) if callable(self.choices) else self.choices)

    def matches(self, text: str, record: Any) -> list[Option]:
        if not text.strip():
            return self.options(record)
        if self.search:
            return _options(self.search(text, record))
        words = [fold(word) for word in text.split()]
        return [
            option
            for option in self.options(record)
            if all(word in "\n".join([*option.names(), fold(option.detail)]) for word in words)
        ]

    def named(self, text: str, record: Any) -> Option | None:
        """The one option that the text names outright. A label outranks another option's alias."""
        key, options = fold(text), self.options(record)
        found = [option for option in options if fold(str(option)) == key]
        found = found or [option for option in options if key in option.names()]
        return found[0] if len(found) == 1 else None

    def format(self, value: Any, record: Any) -> str:
        option = next((option for option in self.options(record) if option.value == value), None)
        return str(option or value or "")

    def parse(self, text: str, record: Any) -> Any:
        if option := self.named(text, record):
            return option.value
        if self.free:
            return as_text(" ".join(text.splitlines()))
        candidates = [str(option) for option in self.matches(text, record)[:_CANDIDATES_NAMED]]
        message = _("“{value}” is not in the list. Choose from the list (Alt+Down opens it).")
        if len(candidates) == 1:
            message = _("“{value}” is not in the list. If you mean “{candidates}”, write it so.")
        elif candidates:
            message = _("“{value}” does not name one choice. Candidates: {candidates}")
        raise ParseError(message.format(value=quoted(text), candidates=" / ".join(candidates)))


@dataclass(frozen=True, eq=False, kw_only=True)
class YesNoField(ChoiceField):
    """True, False, or None while unanswered."""

    yes: str = ""
    no: str = ""

    blank = None
    usual_width = 10

    def options(self, record: Any) -> list[Option]:
        return [Option(True, self.yes or pgettext("field", "Yes")), Option(False, self.no or pgettext("field", "No"))]

    def parse(self, text: str, record: Any) -> bool | None:
        option = self.named(text, record)
        return option.value if option else parse_yes_no(text)


@dataclass(frozen=True, eq=False, kw_only=True)
class CheckField(Field):
    blank = False
    usual_width = 8

    def format(self, value: bool, record: Any) -> str:
        return "○" if value else ""

    def parse(self, text: str, record: Any) -> bool:
        return bool(parse_yes_no(text))

    def enter(self, record: Any, text: str) -> Any:
        return self.store(record, self.parse(text, record))


@dataclass(frozen=True, eq=False, kw_only=True)
class ComputedField(Field):
    numeric: bool = False
    explain: "Callable[[Any], Explanation | None] | None" = None

    @property
    def editable(self) -> bool:
        return False

    @property
    def right_aligned(self) -> bool:
        return self.numeric

    def could_show(self, word: str) -> bool:
        return not self.numeric

    def sort_key(self, record: Any) -> tuple[bool, Any]:
        if not self.numeric:
            return super().sort_key(record)
        try:
            number, _unit = parse_quantity(self.text(record))
        except ParseError:
            number = None
        return (number is None, number or 0)


def _options(items: Options) -> list[Option]:
    return [item if isinstance(item, Option) else Option(item) for item in items]
