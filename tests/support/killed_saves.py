"""Kill a saving process at seeded random points, and print what the file holds after each: old, new or broken.

A program of its own, so that it can fork cheaply without the test runner's threads.
"""

import multiprocessing
import os
import random
import signal
import sys
from decimal import Decimal
from pathlib import Path

from santei.model.entry import Entry
from santei.model.finding import SanteiError
from santei.model.project import Project
from santei.store import atomic, project_file

OLD, NEW = (Project(entries=tuple(Entry("架空", "灯油", Decimal(row * n)) for row in range(300))) for n in (1, 7))


def save_until(path, last_step):
    """Save, dying with no clean-up at the given call or return. Gives the steps at which the disk was being written."""
    project_file.save(path, OLD)  # which also fills the caches, so that a spawned process takes the same steps
    steps, writing = [], []

    def step(frame, _event, _argument):
        if frame.f_code.co_filename == atomic.__file__:
            writing.append(len(steps))
        if len(steps) == last_step:
            os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
        steps.append(None)

    sys.setprofile(step)
    project_file.save(path, NEW)
    sys.setprofile(None)
    return writing


def outcome(path):
    try:
        project = project_file.load(path)
    except SanteiError:
        return "broken"
    return "old" if project == OLD else "new" if project == NEW else "broken"


def main(path, kills):
    context = multiprocessing.get_context("spawn" if sys.platform == "win32" else "fork")
    writing, chance = save_until(path, None), random.Random(9)
    for kill in range(kills):
        # Encoding has far more steps than writing, where the danger is: aim three kills in four at the writing.
        last_step = chance.choice(writing) if kill % 4 else chance.randrange(writing[-1])
        process = context.Process(target=save_until, args=(path, last_step))
        process.start()
        process.join()
        print(outcome(path) if process.exitcode else "survived", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
