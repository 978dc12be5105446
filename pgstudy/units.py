"""Output units. Inside the package everything is in kips, inches and seconds."""

from dataclasses import dataclass
from math import pi

from pgstudy.arrays import Real

INCH = 25.4  # mm
POUND = 0.45359237  # kg
KIP = POUND * 9.80665  # kN
KSI = KIP * 1e3 / INCH**2  # MPa


def tidy(value: float) -> float:
    """To twelve digits: enough for any result, and few enough to hide the rounding of unit conversions."""
    return float(f"{value:.12g}") + 0.0


@dataclass(frozen=True)
class UnitSystem:
    """For each dimension, the unit's label and the number of them in one internal unit."""

    name: str
    table: dict[str, tuple[str, float]]

    def label(self, dimension: str) -> str:
        return self.table[dimension][0]

    def convert(self, value: Real, dimension: str) -> Real:
        """From internal units to these."""
        return value * self.table[dimension][1]


_EITHER = {"ratio": ("", 1.0), "frequency": ("Hz", 1 / (2 * pi))}
US = UnitSystem(
    "US",
    {
        "length": ("in", 1.0),
        "span": ("ft", 1 / 12),
        "area": ("in²", 1.0),
        "modulus": ("in³", 1.0),
        "inertia": ("in⁴", 1.0),
        "force": ("kip", 1.0),
        "line_load": ("kip/ft", 12.0),
        "flow": ("kip/in", 1.0),
        "moment": ("kip·in", 1.0),
        "stress": ("ksi", 1.0),
        "weight": ("lb", 1e3),
        "area_weight": ("lb/ft²", 1e3 * 12**2),
        "density": ("lb/ft³", 1e3 * 12**3),
        **_EITHER,
    },
)
SI = UnitSystem(
    "SI",
    {
        "length": ("mm", INCH),
        "span": ("m", INCH / 1e3),
        "area": ("mm²", INCH**2),
        "modulus": ("mm³", INCH**3),
        "inertia": ("mm⁴", INCH**4),
        "force": ("kN", KIP),
        "line_load": ("kN/m", KIP * 1e3 / INCH),
        "flow": ("kN/m", KIP * 1e3 / INCH),
        "moment": ("kN·m", KIP * INCH / 1e3),
        "stress": ("MPa", KSI),
        "weight": ("kg", 1e3 * POUND),
        "area_weight": ("kg/m²", 1e3 * POUND * (1e3 / INCH) ** 2),
        "density": ("kg/m³", 1e3 * POUND * (1e3 / INCH) ** 3),
        **_EITHER,
    },
)
SYSTEMS = {"US": US, "SI": SI}
"""The dimension "span" is for people to read; stored results give every length as a "length"."""
