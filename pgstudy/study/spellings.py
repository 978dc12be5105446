"""The table of units: every spelling that is read, with its exact size in kips, inches and seconds."""

import re
from fractions import Fraction
from math import tau
from typing import NamedTuple

from pgstudy import units
from pgstudy.errors import InputError
from pgstudy.study.wording import nearest, shown


class Unit(NamedTuple):
    """`system` is "US", "SI", or "" for a unit that both use."""

    symbol: str
    size: Fraction
    system: str


_MM = 1 / Fraction(str(units.INCH))
_LB = Fraction(1, 1000)
_KG = _LB / Fraction(str(units.POUND))  # the weight of a kilogram
_N = _KG / Fraction("9.80665")

_Names = dict[str, Unit]


def _named(system: str, *rows: tuple[str, Fraction | int]) -> _Names:
    """Each row gives a unit's names, its symbol first, and its size."""
    return {name: Unit(names.split()[0], Fraction(size), system) for names, size in rows for name in names.split()}


def _joined(first: _Names, sign: str, second: _Names) -> _Names:
    """Every product ("·") or quotient ("/") of two units. Mixed systems count as SI, which is read more strictly."""
    made = {
        (a, b): Unit(
            a.symbol + sign + b.symbol,
            a.size * b.size if sign == "·" else a.size / b.size,
            a.system if a.system == b.system else "SI",
        )
        for a in set(first.values())
        for b in set(second.values())
    }
    return {
        one + sign.strip("·") + other: made[a, b]
        for one, a in first.items()
        for other, b in second.items()
        if one != "k" or b.system == "US"  # km is not a kip·metre
    }


def _power(exponent: int, *prefixes: str) -> _Names:
    raised = {u: Unit(u.symbol + "²³⁴"[exponent - 2], u.size**exponent, u.system) for u in _LENGTH.values()}
    return {
        spelling: raised[unit]
        for name, unit in _LENGTH.items()
        for spelling in (f"{name}{exponent}", *(prefix + name for prefix in prefixes))
    }


def _metres(prefix: str) -> str:
    return " ".join(prefix + name for name in ("metre", "metres", "meter", "meters"))


_US_LENGTH = _named("US", ("in inch inches", 1), ("ft foot feet", 12), ("yd yard yards", 36))
_LENGTH = _US_LENGTH | _named(
    "SI", ("mm " + _metres("milli"), _MM), ("cm " + _metres("centi"), 10 * _MM), ("m " + _metres(""), 1000 * _MM)
)
_US_FORCE = _named("US", ("kip kips k klb klbf", 1), ("lb lbs lbf pound pounds", _LB))
_FORCE = _US_FORCE | _named(
    "SI",
    ("N newton newtons", _N),
    ("daN", 10 * _N),
    ("kN kilonewton kilonewtons", 1000 * _N),
    ("MN meganewton meganewtons", 10**6 * _N),
    ("kgf", _KG),
    ("tf tonf", 1000 * _KG),
)
_MASS = _named("SI", ("kg kilogram kilograms", _KG), ("t tonne tonnes", 1000 * _KG), ("g", _KG / 1000))
_MARKS = {'"': _LENGTH["in"], "'": _LENGTH["ft"]}
_AREA, _VOLUME = _power(2, "sq", "square"), _power(3, "cu", "cubic")
_MPA = _N / _MM**2
_STRESS = _named("US", ("ksi", 1), ("psi", _LB), ("ksf", Fraction(1, 144)), ("psf", _LB / 144)) | _named(
    "SI", ("MPa megapascal megapascals", _MPA), ("GPa", 1000 * _MPA), ("kPa", _MPA / 1000), ("Pa", _MPA / 10**6)
)
_PER_LENGTH = _named("US", ("klf", Fraction(1, 12)), ("plf", _LB / 12), ("kli", 1), ("pli", _LB))
_PER_VOLUME = _named("US", ("pcf", _LB / 12**3), ("kcf", Fraction(1, 12**3)), ("pci", _LB))
_FREQUENCY = _named(
    "",
    ("Hz hertz cps cycles/s cycles/sec cycles/second", Fraction(tau)),
    ("cpm rpm cycles/min cycles/minute rev/min", Fraction(tau) / 60),
    ("rad/s rad/sec radians/s radians/second", 1),
)

_SPELLINGS: dict[str, _Names] = {
    "length": _LENGTH | _MARKS,
    "force": _FORCE,
    "stress": _STRESS | _joined(_FORCE, "/", _AREA),
    "line_load": _PER_LENGTH | _joined(_FORCE, "/", _LENGTH),
    "moment": _joined(_FORCE, "·", _LENGTH) | _joined(_US_LENGTH, "·", _US_FORCE),
    "density": _PER_VOLUME | _joined(_FORCE | _MASS, "/", _VOLUME),
    "frequency": _FREQUENCY,
    "area": _AREA,
    "modulus": _VOLUME,
    "inertia": _power(4),
    "weight": _FORCE | _MASS,
    "area_weight": {"psf": _STRESS["psf"]} | _joined(_FORCE | _MASS, "/", _AREA),
    "price": {f"/{name}": Unit(f"/{u.symbol}", 1 / u.size, u.system) for name, u in (_FORCE | _MASS).items()},
    "ratio": {"": Unit("", Fraction(1), ""), "%": Unit("%", Fraction(1, 100), "")},
}
UNITS = {dimension: {name.lower(): unit for name, unit in names.items()} for dimension, names in _SPELLINGS.items()}

_DESCRIBED = {
    "length": ("a length", "in, ft, mm, m"),
    "force": ("a force", "kip, lb, kN, N"),
    "stress": ("a stress", "ksi, psi, MPa, N/mm²"),
    "line_load": ("a load per length", "kip/ft, lb/ft, kN/m"),
    "moment": ("a moment", "kip·ft, kip·in, kN·m"),
    "density": ("a density", "lb/ft³, kg/m³, kN/m³"),
    "frequency": ("a frequency", "Hz, cpm, rad/s"),
    "area": ("an area", "in², mm²"),
    "modulus": ("a section modulus", "in³, mm³"),
    "inertia": ("a second moment of area", "in⁴, mm⁴"),
    "weight": ("a weight", "lb, kg"),
    "area_weight": ("a weight per area", "lb/ft², kg/m²"),
    "price": ("a price per weight", "/lb, /kg, /t"),
    "ratio": ("a plain number", ""),
}
_OTHER_PREFIX = {"mPa": ("millipascals", "MPa"), "mN": ("millinewtons", "MN or kN"), "Mm": ("megametres", "mm")}


def described(dimension: str) -> str:
    return _DESCRIBED[dimension][0]


def usual_units(dimension: str) -> list[str]:
    return _DESCRIBED[dimension][1].split(", ")


def _squeezed(text: str) -> str:
    """Without the signs and spaces that may stand between the parts of a unit."""
    text = re.sub(r"(?i)(?<![a-z])per(?![a-z])", "/", text).translate(str.maketrans("²³⁴", "234"))
    return re.sub(r"[\s·⋅∙•×*^._]|-(?!\d)", "", text)


def find_unit(text: str, dimension: str) -> Unit:
    """The unit that `text` spells, in any letter case that leaves no doubt."""
    squeezed = _squeezed(text)
    for symbol, (meaning, likely) in _OTHER_PREFIX.items():
        if re.search(rf"(?:^|/){symbol}", squeezed):
            raise InputError(f"{symbol} stands for {meaning}. Write {likely} if that is what you mean.")
    key = squeezed.lower()
    if key in UNITS[dimension]:
        return UNITS[dimension][key]
    raise InputError(_why_not(text, key, dimension))


def _why_not(text: str, key: str, dimension: str) -> str:
    if dimension == "ratio":
        return "this must be a plain number. Write it in digits alone, without a unit."
    usual = usual_units(dimension)
    mend = f"Use {', '.join(usual[:-1])} or {usual[-1]}."
    if re.search(r"tons?(?!n)", key):
        return f"a ton may be 2000 lb, 2240 lb or 1000 kg. {mend} The metric tonne-force is tf or tonf."
    as_force = re.sub(r"^(kg|t)(?:onnes?)?", r"\1f", key)
    if as_force in UNITS[dimension]:
        return f"{shown(text)} holds a mass, not a force. Write {UNITS[dimension][as_force].symbol} for its weight."
    for other, names in UNITS.items():
        if key in names:
            return f"{shown(text)} is the unit of {described(other)}, and this is {described(dimension)}. {mend}"
    guess = nearest(key, UNITS[dimension], 0.66)
    suggestion = f"Did you mean {UNITS[dimension][guess].symbol}? " if guess else ""
    return f"{shown(text)} is not a known unit of {described(dimension)}. {suggestion}{mend}"
