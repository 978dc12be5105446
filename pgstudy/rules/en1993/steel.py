"""The steels of EN 10025. A grade is known by its nominal yield stress, which is that of plates up to 16 mm."""

import re

import numpy as np

from pgstudy.arrays import Real
from pgstudy.errors import InputError
from pgstudy.units import INCH, KSI

ELASTIC_MODULUS = 210_000 / KSI
THICKNESSES = np.array([16, 40, 63, 80, 100, 150]) / INCH
_MEGAPASCALS = {
    "S235": ((235, 225, 215, 215, 215, 195), 360, 0.8),
    "S275": ((275, 265, 255, 245, 235, 225), 410, 0.85),
    "S355": ((355, 345, 335, 325, 315, 295), 470, 0.9),
    "S420": ((420, 400, 390, 370, 360, 340), 520, 1.0),
    "S460": ((460, 440, 430, 410, 400, 380), 540, 1.0),
}
"""f_y up to each of `THICKNESSES`, f_u, and the β_w of EN 1993-1-8. S420 and S460 are the normalised grades."""
_BEYOND = 0.85
"""Of the last f_y, for a still thicker plate: less than EN 10025 gives any of these up to 250 mm, from memory."""

GRADES = {name: row[0][0] / KSI for name, row in _MEGAPASCALS.items()}
_YIELD = np.array([(*row[0], _BEYOND * row[0][-1]) for row in _MEGAPASCALS.values()]) / KSI
_TENSILE, _CORRELATION = (np.array([row[column] for row in _MEGAPASCALS.values()]) for column in (1, 2))
_ROUNDED = 1 + 1e-4

_GRADE = re.compile(r"(S\d{3})(.*)")
_NON_ALLOY, _NORMALISED = r"(JR|J0|J2|K2)C?(\+N|\+AR)?", r"NL?"
_QUALITIES = {
    "S235": _NON_ALLOY,
    "S275": _NON_ALLOY,
    "S355": f"{_NON_ALLOY}|{_NORMALISED}",
    "S420": _NORMALISED,
    "S460": _NORMALISED,
}
"""The suffixes of the steels whose yield stresses and tensile strength are those that the rules have for a grade."""


def plain_grade(name: str) -> str:
    """S355 for S355J2+N. Any other name comes back as it is, unless it is of a steel that only seems known."""
    if not (match := _GRADE.fullmatch(name)) or match[1] not in _QUALITIES:
        return name
    if match[2] and not re.fullmatch(f"(?:{_QUALITIES[match[1]]})(\\+?Z[123]5)?", match[2]):
        known = "EN 10025-3 (N, NL)" if _QUALITIES[match[1]] == _NORMALISED else "EN 10025-2 (JR, J0, J2, K2)"
        raise InputError(
            f"is not among the steels of {known}, and its strengths may differ from theirs. Give its yield_stress "
            f'instead, or write "{match[1]}" if it is at least as strong at every thickness.'
        )
    return match[1]


def _band(thickness: Real) -> Real:
    return np.searchsorted(THICKNESSES * (1 + 1e-9), thickness)


def yield_stress(nominal: Real, thickness: Real) -> Real:
    """Of a plate this thick, in the grade of this `nominal` yield stress."""
    grade = np.searchsorted(_YIELD[:-1, 0] * _ROUNDED, nominal)
    return nominal * (_YIELD[grade, _band(thickness)] / _YIELD[grade, 0])


def for_welding(stress: Real, thickness: Real) -> tuple[Real, Real]:
    """f_u and β_w of the strongest grade that a plate of this yield `stress` matches; under S235, f_u in proportion."""
    band = _band(thickness)
    grade = sum(stress * _ROUNDED >= row[band] for row in _YIELD[1:])
    return _TENSILE[grade] / KSI * np.minimum(stress / _YIELD[0, band], 1.0), _CORRELATION[grade]
