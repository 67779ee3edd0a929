"""Steps that bring an older project file up to today's format. Every file ever written must keep opening."""

from collections.abc import Callable, Mapping

Members = Mapping[str, bytes]

# STEPS[0] turns the members of a format 1 file into those of format 2, and so on. Adding a step raises the format.
STEPS: list[Callable[[Members], Members]] = []


def current_format() -> int:
    return len(STEPS) + 1


def migrate(members: Members, written_format: int) -> Members:
    for step in STEPS[written_format - 1 :]:
        members = step(members)
    return members
