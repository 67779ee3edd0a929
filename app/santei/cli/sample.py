"""santei sample"""

from argparse import Namespace
from pathlib import Path

from santei import samples
from santei.cli.arguments import UsageError
from santei.i18n import _
from santei.model.finding import SanteiError
from santei.store import project_file


def run(options: Namespace) -> int:
    project = samples.build(options.name)
    if options.output.is_file() and options.output.stat().st_size and not _holds_sample(options.output):
        raise UsageError(_("{path} exists and is not a sample. Choose another name.").format(path=options.output))
    project_file.save(options.output, project)
    print(_("Wrote {path}.").format(path=options.output))
    return 0


def _holds_sample(path: Path) -> bool:
    try:
        found = project_file.load(path)
    except SanteiError:
        return False
    return any(found == samples.build(name) for name in samples.SAMPLES)
