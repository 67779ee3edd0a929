"""Records as JSON, and entries as JSON columns. What is wrong with either raises ValueError."""

import decimal
import json
from collections import deque
from collections.abc import Collection, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import repeat
from operator import attrgetter, itemgetter, ne
from typing import Annotated, Any, TypeVar, get_args

import msgspec
from msgspec.structs import FieldInfo, astuple, fields

from santei.model.bulk import give_way
from santei.model.entry import FISCAL_MONTHS, Entry

T = TypeVar("T")

BLOCK_SIZE = 20_000  # entries; bounds the memory of reading, and each step of an autosave

# Exact arithmetic on 1e999999 would never end.
_SANE = decimal.Context(
    prec=100, Emin=-100, Emax=100, traps=[decimal.Overflow, decimal.Subnormal, decimal.Rounded, decimal.Clamped]
)
_SEQUENCES = (tuple, list, frozenset)
_NO_DECIMALS = frozenset((str, bool, int, type(None)))
_DIGITS_ALIKE = bytes.maketrans(b"123456789.", b"0" * 10)


class _Column(msgspec.Struct, omit_defaults=True, forbid_unknown_fields=True):
    values: msgspec.Raw
    # Each entry's position in `values`; absent if there is a value for each entry.
    index: list[Annotated[int, msgspec.Meta(ge=0)]] | None = None


class _Block(msgspec.Struct, forbid_unknown_fields=True):
    count: int
    columns: dict[str, _Column]


def encode(value: object) -> bytes:
    try:
        return msgspec.json.encode(value)
    except UnicodeEncodeError:  # half a surrogate pair, from a paste or a file name, must not stop a save
        return json.dumps(msgspec.to_builtins(value), ensure_ascii=False).encode("utf-8", "replace")


def decode(data: bytes | msgspec.Raw, kind: type[T]) -> T:
    try:
        return msgspec.json.decode(data, type=kind)
    except (msgspec.DecodeError, RecursionError) as error:
        raise ValueError(str(error)) from error


def check_numbers(record: object) -> None:
    _check_decimals(list(_decimals_in([record])))


def encode_entries(entries: Sequence[Entry]) -> bytes:
    columns = {}
    for name, field in _entry_fields().items():
        give_way()
        values = list(map(attrgetter(name), entries))
        if any(map(ne, values, repeat(field.default))):
            columns[name] = _column(field, values)
    return encode(_Block(len(entries), columns))


def decode_entries(data: bytes) -> Iterator[Entry]:
    """Check a block at once, and make its entries as they are asked for. Equal texts are one object."""
    block = decode(data, _Block)
    if not 0 < block.count <= BLOCK_SIZE:
        raise ValueError("wrong number of entries")
    if unknown := block.columns.keys() - _entry_fields().keys():
        raise ValueError(f"unknown column `{min(unknown)}`")
    return map(Entry, *(_read_column(block, field) for field in _entry_fields().values()))


@cache
def _entry_fields() -> dict[str, FieldInfo]:
    return {field.name: field for field in fields(Entry)}


def _column(field: FieldInfo, values: list[Any]) -> _Column:
    if field.type in (str, int):
        return _indexed(values)
    if Decimal in get_args(field.type) and field.name != "quantity":  # factors repeat, and quantities seldom do
        # By their digits: 1.0 equals 1.00, and both must come back as typed.
        return _indexed([value if value is None else str(value) for value in values])
    return _Column(msgspec.Raw(encode(values)))


def _indexed(values: list[Any]) -> _Column:
    positions = {value: position for position, value in enumerate(dict.fromkeys(values))}
    return _Column(msgspec.Raw(encode(list(positions))), list(map(positions.__getitem__, values)))


def _read_column(block: _Block, field: FieldInfo) -> Iterable[Any]:
    column = block.columns.get(field.name)
    if column is None:
        return repeat(field.default, block.count)
    give_way()
    kind: Any = field.type
    values = decode(column.values, list[kind])
    if Decimal in get_args(kind):
        if not _plainly_sane(bytes(column.values)):
            _check_decimals([value for value in values if value is not None])
    elif field.name == "month" and not {0, *FISCAL_MONTHS}.issuperset(values):
        raise ValueError("a month is out of range")
    elif kind not in (str, int):
        check_numbers(tuple(filter(None, values)))
    index = column.index
    if len(values if index is None else index) != block.count:
        raise ValueError(f"column `{field.name}` has the wrong length")
    if index is None:
        return values
    try:
        return itemgetter(*index)(values) if block.count > 1 else [values[index[0]]]
    except IndexError:
        raise ValueError(f"column `{field.name}` points outside its values") from None


def _decimals_in(values: Collection[Any]) -> Iterator[Decimal]:
    """Records of one type are taken a field at a time, so that a field with no decimals costs next to nothing."""
    give_way()
    for kind in set(map(type, values)) - _NO_DECIMALS:
        alike: list[Any] = [value for value in values if type(value) is kind]
        if issubclass(kind, Decimal):
            yield from alike
        elif issubclass(kind, msgspec.Struct):
            for column in zip(*map(astuple, alike), strict=True):
                yield from _decimals_in(column)
        elif issubclass(kind, dict):
            yield from _decimals_in([part for value in alike for part in value.values()])
        elif issubclass(kind, _SEQUENCES):
            yield from _decimals_in([part for value in alike for part in value])


def _plainly_sane(numbers: bytes) -> bool:
    """Whether a JSON list holds only nulls and short runs of digits, which need not be checked one by one."""
    shapes = numbers.translate(_DIGITS_ALIKE)
    return not shapes.translate(None, b'[]",-0nul') and b"0" * (_SANE.prec // 2) not in shapes


def _check_decimals(values: list[Decimal]) -> None:
    if not all(map(Decimal.is_finite, values)):
        raise ValueError("a number is not finite")
    try:
        deque(map(_SANE.plus, values), maxlen=0)
    except ArithmeticError as error:
        raise ValueError("a number is out of range") from error
