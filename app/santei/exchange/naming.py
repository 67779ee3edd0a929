"""Names for files, folders and sheets that must not take another's."""

from collections.abc import Container, Iterator
from itertools import count


def numbered(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name} ({number})" for number in count(2))


def unused(name: str, taken: Container[str]) -> str:
    return next(each for each in numbered(name) if each not in taken)
