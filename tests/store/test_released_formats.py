"""Files as releases wrote them. They are never regenerated: a new format adds its own."""

import io
import json
import zipfile
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest

from santei.engine import shk
from santei.engine.calculator import Calculator
from santei.store import migrations, project_file

RELEASED = Path(__file__).parent / "released"


def leaves(value):
    if isinstance(value, dict | list):
        return [leaf for item in (value.values() if isinstance(value, dict) else value) for leaf in leaves(item)]
    return [value]


def facts(data):
    """Every value in a project file, whatever it is called there."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {name: archive.read(name) for name in archive.namelist() if name != "santei.json"}
    return Counter(
        leaf for name, body in members.items() for leaf in leaves(json.loads(body) if name.endswith(".json") else body)
    )


@pytest.mark.parametrize("path", sorted(RELEASED.glob("*.santei")), ids=lambda path: path.stem)
def test_a_released_file_opens_whole(path):
    saved_again = project_file.to_bytes(project_file.load(path))
    assert facts(path.read_bytes()) - facts(saved_again) == Counter()


def test_the_farm_of_format_1_still_gives_the_manuals_figures():
    project = project_file.load(RELEASED / "format-1-farm.santei")
    figures = shk.calculate(Calculator(project), project.latest_year()).filer.tco2e
    assert (figures["ch4"], figures["n2o"]) == (Fraction("5829.30726"), Fraction("887.409596"))


def test_every_format_has_a_file_that_uses_every_field():
    wanted = {f"format-{number}-every-field" for number in range(1, migrations.current_format() + 1)}
    assert wanted <= {path.stem for path in RELEASED.iterdir()}
