"""Numbers, sizes and users' text as people read them. Values come in internal units."""

import math
import unicodedata
from fractions import Fraction

from pgstudy.mechanics.section import Plate
from pgstudy.units import UnitSystem

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_FINEST_FRACTION = 32
_DIRECTION_CONTROLS = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}


def plain_text(text: str, limit: int | None = None) -> str:
    """A user's text on one line, without control characters, and cut to `limit` characters."""

    def is_control(letter: str) -> bool:
        return unicodedata.category(letter) in ("Cc", "Cs") or unicodedata.bidirectional(letter) in _DIRECTION_CONTROLS

    line = " ".join("".join(" " if is_control(letter) else letter for letter in text).split())
    return line if limit is None or len(line) <= limit else line[: limit - 1].rstrip() + "…"


def number(value: float, digits: int = 4, grouped: bool = True) -> str:
    """`digits` significant digits or the whole part, whichever is longer, with no trailing zeros."""
    value = float(value)
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "∞" if value > 0 else "−∞"
    if value == 0:
        return "0"
    if value < 0:
        return "−" + number(-value, digits, grouped)
    exponent = int(f"{value:.{digits - 1}e}".partition("e")[2])
    if not -4 <= exponent < 6:
        power = exponent - exponent % 3
        return f"{number(value / 10.0**power, digits)}×10{str(power).translate(_SUPERSCRIPT)}"
    text = f"{value:{',' if grouped else ''}.{max(digits - 1 - exponent, 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def magnitude(value: float, dimension: str, units: UnitSystem, digits: int = 4) -> str:
    """The number alone, in the output unit. Metric numbers have no commas, which could be read as decimal ones.

    A value that two more digits give exactly, as 1.0625 in, is written in full.
    """
    value = float(units.convert(value, dimension))
    exact = abs(value) < 1e6 and math.isclose(value, float(f"{value:.{digits + 2}g}"), rel_tol=1e-11)
    return number(value, digits + 2 * exact, grouped=units.name == "US")


def quantity(value: float, dimension: str, units: UnitSystem, digits: int = 4) -> str:
    """The number with its unit."""
    return f"{magnitude(value, dimension, units, digits)} {units.label(dimension)}".rstrip()


def size(length: float, units: UnitSystem) -> str:
    """A plate's dimension without its unit; inches as a fraction where they are one, such as 1 1/4."""
    parts = length * _FINEST_FRACTION
    if units.name != "US" or not 0 < parts < math.inf or not math.isclose(parts, round(parts), rel_tol=1e-9):
        return magnitude(length, "length", units)
    whole, rest = divmod(Fraction(round(parts), _FINEST_FRACTION), 1)
    return " ".join(str(part) for part in (whole, rest) if part)


def plate_size(plate: Plate, units: UnitSystem) -> str:
    return f"{size(plate.width, units)} × {size(plate.thickness, units)} {units.label('length')}"


def utilization(value: float) -> str:
    """Three decimals, or as many more as it takes for a failing value to read above 1."""
    from pgstudy.rules.base import within_limit  # it loads every rule set, which a helper that draws maps is spared

    if not math.isfinite(value) or value >= 1000:
        return number(value)
    decimals = 3
    while not within_limit(value) and round(value, decimals) <= 1:
        decimals += 1
    return f"{value + 0.0:.{decimals}f}"


def counted(count: int, noun: str) -> str:
    """As "1 pair" or "3 pairs"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
