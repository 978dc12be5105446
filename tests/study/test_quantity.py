"""Expected values are from the definitions (1 in = 25.4 mm, 1 lbf = 4.4482216152605 N) and from pint."""

import math

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pgstudy.errors import InputError
from pgstudy.study import parse_quantity
from pgstudy.study.quantity import write_quantity
from pgstudy.study.spellings import UNITS
from pgstudy.units import SI, US

seeded = settings(derandomize=True, deadline=None, max_examples=300, database=None)
KN = 1 / 4.4482216152605
M = 1000 / 25.4
MPA = 25.4**2 / 4448.2216152605

READINGS = {
    "length": [
        (1.5, ["1 1/2 in", "1-1/2 in", "1½ in", "1 ½in", "1-½\"", "1.5IN", "1,5 in", "1.5 in.", "3/2 in", "1 1⁄2″"]),
        (1.0625, ["1¹⁄₁₆ in", "1 1/16 inches", "17/16 in"]),
        (-1.5, ["-1 1/2 in", "−1-1/2 in"]),
        (0.375, ['3/8"', "3/8”", "3/8''", "⅜ in", ".375 in", "0,375 in"]),
        (150, ["12'-6\"", "12' 6\"", "12'6\"", "12′-6″", "12’–6”", "12 ft 6 in", "12ft-6in", "12'-6", "12.5'"]),
        (150.5, ["12'-6 1/2\"", "12'-6-1/2\"", "12' 6½\""]),
        (144.5, ["12'-1/2\"", "12'-0 1/2\""]),
        (1500, ["1,500 in", "1_500 in", "1.5e3 in"]),
        (1.5 * M, ["1,5 m", "1.5M", "1.500 m", "1500 MM", "1 500 mm", "1\u202f500\u00a0mm", "150 cm", "1,50 metres"]),
        (1.5005 * M, ["1.500,5 mm", "1,500.5 mm", "1 500,5 mm"]),
    ],
    "stress": [
        (36, ["36 ksi", "36KSI", "36,000 psi", "36 000 psi", "36 kip/in^2", "36 kips per sq. in.", "36000 lb/in²"]),
        (29000, ["29,000 ksi", "29,000,000 psi", "29E6 psi"]),
        (355 * MPA, ["355 MPa", "355mpa", "355 MPA", "355 Mpa", "355 N/mm2", "355 N/mm²", "35,5 kN/cm2", "0,355 GPa"]),
    ],
    "force": [(32, ["32 kips", "32k", "32 K", "32,000 lbs"]), (145 * KN, ["145 kN", "145 KN", "145kn", "0.145 MN"])],
    "line_load": [
        (0.1, ["1.2 klf", "1,200 plf", "1.2 k/ft", "1.2 kips per foot", "1200 lb / ft"]),
        (18 * KN / M, ["18 kN/m", "18 N/mm"]),
        (9.80665 * KN / M, ["1 tf/m", "1000 kgf/m"]),
    ],
    "moment": [
        (1200, ["100 kip-ft", "100 kip·ft", "100 ft-kips", "100 k-ft", "1200 kip*in", "100,000 lb ft"]),
        (5 * KN * M, ["5 kNm", "5 kN m", "5 kN.m", "5 KNM", "5 kN-m", "5e6 Nmm"]),
    ],
    "frequency": [(250 * math.tau / 60, ["250 cpm", "250 RPM"]), (2 * math.tau, ["2 Hz", "2hz"]), (7, ["7 rad/s"])],
    "density": [
        (0.49 / 1728, ["490 pcf", "490 lb/ft3", "490 lb/cu ft"]),
        (7.85 * 9.80665 * KN / M**3, ["7850 kg/m3", "7.85 t/m³", "7.85 g/cm3", "76.9822025 kN/m3"]),
    ],
    "price": [
        (900, ["0.90 /lb", "$0.90/lb", "0.90 USD/lb", "US$0.90 per pound"]),
        (2.1 * 453.59237, ["2.1 per kg", "2,10 €/kg", "2100 /t", "£2100/tonne"]),
    ],
    "ratio": [(0.8, ["0.8", "0,8", "4/5", "80%"])],
    "span": [(1200, ["100 ft"])],
}  # fmt: skip


@pytest.mark.parametrize(
    ("dimension", "text", "value"),
    [(kind, text, value) for kind, rows in READINGS.items() for value, texts in rows for text in texts],
)
def test_reads_what_people_type(dimension, text, value):
    assert parse_quantity(text, dimension) == pytest.approx(value, rel=1e-13)


@pytest.mark.parametrize(
    ("dimension", "text", "cause"),
    [
        ("length", "1,500 m", "1.5 m or 1500 m"),
        ("force", "12,250 kN", "12.25 kN or 12250 kN"),
        ("frequency", "1,500 cpm", "1.5 cpm or 1500 cpm"),
        ("force", "5 tons", "2240"),
        ("price", "900 /ton", "2240"),
        ("force", "500 kg", "kgf"),
        ("line_load", "2 t/m", "tf/m"),
        ("stress", "2400 kg/cm2", "kgf/cm²"),
        ("stress", "355 mPa", "millipascals"),
        ("force", "2 mN", "millinewtons"),
        ("length", "2 Mm", "megametres"),
        ("line_load", "18 kNm", "a moment"),
        ("line_load", "18 kN m-1", "not a known unit"),
        ("line_load", "50 psf", "a stress"),
        ("moment", "5 km", "not a known unit"),
        ("stress", "36 kis", "Did you mean"),
        ("length", "5 ft2", "an area"),
        ("length", "10² in", "not a known unit"),
        ("length", "12'-14\"", "under 12"),
        ("length", "1'000", "not a known unit"),
        ("length", "1 3/2 in", "fraction"),
        ("length", "1/0 in", "fraction"),
        ("length", "1.2.3 m", "cannot be read"),
        ("length", "1,50,0 in", "cannot be read"),
        ("length", "1 5 m", "not a length"),
        ("length", "3-4 in", "not a length"),
        ("length", "nan in", "not a length"),
        ("length", "1e999 in", "too large"),
        ("length", "1e999999999 in", "cannot be read"),
        ("length", "100", "unit is missing"),
        ("length", 100, '"100 in"'),
        ("ratio", "2 m", "plain number"),
        ("lenght", "2 m", "length"),
    ],
)
def test_refuses_what_it_would_have_to_guess(dimension, text, cause):
    with pytest.raises(InputError) as error:
        parse_quantity(text, dimension)
    assert cause in str(error.value)


def test_one_length_is_one_float_in_every_unit():
    assert {parse_quantity(text, "length") for text in ("100 ft", "30.48 m", "30480 mm", "1200 in")} == {1200.0}


@pytest.mark.parametrize("system", [US, SI])
def test_reads_back_every_output_unit(system):
    for dimension in system.table:
        text = f"{system.convert(3.7, dimension)} {system.label(dimension)}"
        assert parse_quantity(text, dimension) == pytest.approx(3.7, rel=1e-13)


INTERNAL = {
    "length": "in",
    "force": "kip",
    "stress": "ksi",
    "line_load": "kip/in",
    "moment": "kip*in",
    "area": "in**2",
    "modulus": "in**3",
    "inertia": "in**4",
    "density": "kip/in**3",
    "weight": "kip",
    "area_weight": "kip/in**2",
}
NOT_IN_PINT = {"klf": "kip/ft", "plf": "lbf/ft", "kli": "kip/in", "pli": "lbf/in", "ksf": "kip/ft**2"}
NOT_IN_PINT |= {"psf": "lbf/ft**2", "pcf": "lbf/ft**3", "kcf": "kip/ft**3", "pci": "lbf/in**3"}
SYMBOLS = sorted({(dimension, unit.symbol) for dimension in INTERNAL for unit in UNITS[dimension].values()})


@pytest.fixture(scope="module")
def by_pint():
    registry = pint.UnitRegistry()

    def value(number, symbol, dimension):
        quantity = registry.Quantity(f"{number} * {NOT_IN_PINT.get(symbol, symbol.replace('lb', 'lbf'))}")
        if not quantity.is_compatible_with(INTERNAL[dimension]):
            quantity *= registry.standard_gravity
        return quantity.m_as(INTERNAL[dimension])

    return value


def test_every_unit_agrees_with_pint(by_pint):
    for dimension, symbol in SYMBOLS:
        assert parse_quantity(f"1 {symbol}", dimension) == pytest.approx(
            by_pint(1, symbol, dimension), rel=1e-12, abs=0
        )


@seeded
@given(
    unit=st.sampled_from(SYMBOLS),
    number=st.floats(1e-9, 1e9).map(repr) | st.integers(-(10**9), 10**9).map(str) | st.fractions(0, 99).map(str),
    gap=st.sampled_from(["", " ", "\u00a0"]),
    case=st.sampled_from([str, str.lower, str.upper]),
)
def test_numbers_with_units_agree_with_pint(by_pint, unit, number, gap, case):
    dimension, symbol = unit
    number = number if len(number) < 40 else "3/8"
    expected = by_pint(number, symbol, dimension)
    assert parse_quantity(number + gap + case(symbol), dimension) == pytest.approx(expected, rel=1e-12, abs=0)


PIECES = [*"0123456789.,/-+ '\"e_½²٣%$", "000", "in", "ft", "m", "kN", "psi", "per", "\n"]


@settings(seeded, max_examples=1500)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join), st.sampled_from(sorted(UNITS)))
def test_any_text_gives_a_finite_number_or_a_one_line_input_error(text, dimension):
    try:
        value = parse_quantity(text, dimension)
    except InputError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert math.isfinite(value)


@seeded
@given(st.floats(1e-3, 1e5) | st.integers(1, 9999).map(lambda n: n / 16), st.sampled_from(["in", "ft", "mm", "m"]))
def test_written_lengths_read_back(value, symbol):
    text = write_quantity(value, symbol, "length", fractions=symbol == "in")
    assert parse_quantity(text, "length") == pytest.approx(value, rel=2e-14, abs=0)
