import contextlib
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from santei.model.parse import parse_quantity
from santei.rules.catalogue import UnknownName
from santei.rules.units import convert, find_unit, units

WIDE = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}
UNITS = st.sampled_from(sorted(units().rows))


@pytest.mark.parametrize(
    ("target", "spellings"),
    [
        ("kWh", ["1,000 kWh", "1 千kWh", "1 MWh", "１０００ＫＷＨ"]),
        ("L", ["1000ℓ", "1000 L", "1000㍑", "1kℓ", "1㎘"]),
        ("m3", ["1000㎥", "1000 m3", "1000m³", "1千㎥"]),
    ],
)
def test_every_spelling_of_a_thousand_is_the_same_amount(target, spellings):
    for amount, unit in map(parse_quantity, spellings):
        assert int(amount) * convert(find_unit(unit).name, target, 2025).scale == 1000


def test_power_and_mass_are_no_amounts_of_electricity():
    assert convert("kg", "kWh", 2025, "電気") is None
    with pytest.raises(UnknownName):
        find_unit("kW")


@given(UNITS.filter(lambda name: not name[0].isdigit()), st.integers(0, 10**9))  # 10a would join the amount
def test_any_unit_is_found_after_any_amount_in_either_width(name, amount):
    for text in (f"{amount:,} {name}", f"{amount}{name}".translate(WIDE)):
        number, unit = parse_quantity(text)
        assert (number, find_unit(unit).name) == (amount, name)


@given(UNITS, st.data())
def test_converting_there_and_back_loses_nothing(name, data):
    alike = [other for other, unit in units().rows.items() if unit.dimension == units().rows[name].dimension]
    other = data.draw(st.sampled_from(alike))
    assert convert(name, other, 2025).scale * convert(other, name, 2025).scale == 1


def test_random_text_is_a_listed_unit_or_refused():
    chance, found = random.Random(7), []
    for _round in range(1500):
        text = "".join(chance.choices("kKMmgGtLlℓWhJ3³千万㎥ /\0", k=chance.randint(0, 4)))
        with contextlib.suppress(UnknownName):
            found.append(find_unit(text).name)
    assert len(set(found)) > 5
    assert set(found) <= units().rows.keys()
