"""What each number in a study may be: outside `possible` it is refused, and outside `usual` it is warned of."""

import math
import re
from dataclasses import dataclass, replace

from pgstudy.errors import InputError
from pgstudy.study.spellings import UNITS, Unit
from pgstudy.units import SYSTEMS

FOOT = 12.0
_PCF = float(UNITS["density"]["pcf"].size)
_HZ = math.tau


@dataclass(frozen=True)
class Measure:
    """Bounds are in internal units. `usual` bounds the size of a value that is not zero."""

    dimension: str
    possible: tuple[float, float]
    usual: tuple[float, float] = (0.0, math.inf)
    mend: str = ""

    def judge(self, value: float, unit: Unit, text: str) -> str:
        """Refuse an impossible value, and return the warning for an unusual one."""
        low, high = self.possible
        mend = self.mend or ("Check the number." if self.dimension == "ratio" else "Check the number and its unit.")
        if value <= 0 < low or value < 0 == low:
            raise InputError(f"{text} must be {'above zero' if low else 'zero or more'}. {mend}")
        if not low <= value <= high:
            side, bound = ("least", low) if value < low else ("most", high)
            raise InputError(f"{text} is not plausible: the {side} that is taken is {self._in(bound, unit)}. {mend}")
        low, high = self.usual
        if value and not low * (1 - 1e-9) <= abs(value) <= high * (1 + 1e-9):
            side, bound = ("small (under", low) if abs(value) < low else ("large (over", high)
            return f"{text} is unusually {side} {self._in(bound, unit)}). {mend}"
        return ""

    def _in(self, bound: float, unit: Unit) -> str:
        return f"{bound / float(unit.size):.6g} {unit.symbol}".strip()

    @property
    def signed(self) -> "Measure":
        return replace(self, possible=(-self.possible[1], self.possible[1]))


def is_word(raw: object) -> bool:
    """Whether a value is text with no number in it."""
    return isinstance(raw, str) and not re.search(r"\d|[¼-¾⅓-⅞]", raw)


def has_unit(text: str) -> bool:
    """Whether a quantity's text holds more than a number."""
    return bool(re.search(r"[^\W\d_e]|[\"'″”]", text))


def length_text(value: float, system: str, dimension: str = "span", digits: int = 7) -> str:
    """A length for a message, in the system that the study is written in."""
    units = SYSTEMS[system]
    return f"{units.convert(value, dimension):.{digits}g} {units.label(dimension)}"


YIELD_STRESS = Measure("stress", (10, 200), (24, 145))
ELASTIC_MODULUS = Measure("stress", (100, 100_000), (26_000, 32_000), "Steel's is 29,000 ksi or 200 GPa.")
POISSON = Measure("ratio", (0, 0.499), (0.2, 0.35), "Steel's is 0.3.")
DENSITY = Measure(
    "density",
    (1e-12 * _PCF, 5000 * _PCF),
    (450 * _PCF, 560 * _PCF),
    "Steel's is 490 lb/ft³ or 7850 kg/m³. To leave the girder's weight out, set self_weight = false in [span].",
)
TENSILE_STRENGTH = Measure("stress", (10, 300), (40, 170))
ELECTRODE = Measure("stress", (10, 300), (58, 130), 'It is F_EXX: for E70 electrodes, write "70 ksi".')
RESIDUAL_STRESS = Measure("stress", (0, 200), (3, 60))

SPAN = Measure("length", (2, 5000 * FOOT), (3 * FOOT, 500 * FOOT))
UNBRACED_LENGTH = Measure("length", (0, 1e6), (6, math.inf))
POSITION = Measure("length", (0, 1e6))
SPACING = Measure("length", (0.01, 1e6), (2, math.inf))
AXLE_SPACING = Measure("length", (0.01, 1e6), (FOOT, 200 * FOOT))
DEPTH = Measure("length", (0.5, 1200), (4, 300))
WIDTH = Measure("length", (0.1, 600), (0.5, 100))
THICKNESS = Measure("length", (0.002, 40), (0.03, 8))
PANEL_LENGTH = Measure("length", (0.5, 1e5))
STIFFENER_GRID = Measure("length", (0.01, 1e5))
STEP_GRID = Measure("length", (0.1, 1e5), (1, 50 * FOOT))
PIECE = Measure("length", (0.1, 1e6), (FOOT, 200 * FOOT))
WELD_LEG = Measure("length", (0.01, 4), (0.1, 1))
BEARING_LENGTH = Measure("length", (0, 600), (0.4, 40))
RAIL_SIZE = Measure("length", (0.1, 40), (0.75, 10))
RAIL_INERTIA = Measure("inertia", (1e-4, 1e4), (0.05, 250))

LINE_LOAD = Measure("line_load", (0, 1e9), (0.02 / FOOT, 100 / FOOT))
FORCE = Measure("force", (0, 1e9), (0.2, 5000))
LIVE_FACTOR = Measure("ratio", (0, 1000), (0, 20))
FACTOR = Measure("ratio", (0, 1000), (0.05, 10), "It multiplies the load: 0.5 gives the girder half of it.")
IMPACT = Measure("ratio", (0, 3), (0, 1), 'For 30%, write 0.3 or "30%".')
FREQUENCY = Measure("frequency", (0, 1e5 * _HZ), (0, 100 * _HZ))
DAMPING = Measure("ratio", (0, 0.999), (0, 0.3), 'It is a ratio to critical damping: for 2%, write 0.02 or "2%".')

GIRDER_SPACING = Measure("length", (1.5 * FOOT, 60 * FOOT), (3 * FOOT, 20 * FOOT))
OVERHANG = Measure("length", (0, 30 * FOOT), (6, 10 * FOOT))
ROADWAY = Measure("length", (10 * FOOT, 500 * FOOT), (0, 200 * FOOT))
EDGE_DISTANCE = Measure("length", (-100 * FOOT, 30 * FOOT), (0, 20 * FOOT))
SKEW = Measure("ratio", (-89, 89), (1, 89), "It is in degrees, and a square bridge has a skew of 0.")
TRUCKS_A_DAY = Measure(
    "ratio", (0.01, 1e5), (1, 10_000), "Give the trucks a day in one lane, or leave it out for an infinite life."
)
LANES = Measure("ratio", (0.01, 20), (0.1, 2), "It is the number of lanes on one girder, not of wheel lines.")
BRACKET_LOAD = Measure("line_load", (0, 100 / FOOT), (0.005 / FOOT, 3 / FOOT))
MACHINE = Measure("force", (0, 1000), (0.2, 40))
BRACKET_DEPTH = Measure("length", (1, 1200), (FOOT, 200))

SLAB = Measure("length", (1, 60), (3, 18))
SLAB_WIDTH = Measure("length", (6, 200 * FOOT), (2 * FOOT, 25 * FOOT))
HAUNCH = Measure("length", (0, 48), (0.4, 12))
CONCRETE_STRENGTH = Measure("stress", (1, 30), (2.4, 15), 'It is f′c, such as "4 ksi" or "30 MPa".')
CONCRETE_DENSITY = Measure(
    "density",
    (30 * _PCF, 400 * _PCF),
    (90 * _PCF, 170 * _PCF),
    "Concrete's is 150 lb/ft³ or 2400 kg/m³. To leave the slab's weight out, set self_weight = false in [deck].",
)
MODULAR_RATIO = Measure("ratio", (1, 100), (4, 14), "It is E/E_c under short-term load, such as 8.")
BARS = Measure("ratio", (0, 0.1), (0.002, 0.04), 'For 1% of the slab\'s area, write 0.01 or "1%".')
BAR_AREA = Measure("area", (0, 1e4))
BAR_HEIGHT = Measure("length", (0.1, 60), (1, math.inf))
STUD_DIAMETER = Measure("length", (0.2, 3), (0.45, 1.3))
STUD_PITCH = Measure("length", (0.5, 50 * FOOT), (2, 5 * FOOT))
STUD_STRENGTH = Measure("stress", (20, 200), (50, 100))

DEFLECTION = Measure(
    "ratio", (2, 1e9), (100, 5000), "The number is n in span/n: for span/800, write 800. A length needs its unit."
)
SAG = Measure("length", (0.001, 1e4), (0.04, 40))
WEB_SAG = Measure("length", (1e-4, 100), (0.01, 2), "It limits the web's sideways deflection, not the girder's.")
WEB_SHARE = {
    "b": Measure("ratio", (5, 1e6), (50, 10_000), 'A usual limit is "b/500".'),
    "t": Measure("ratio", (0.01, 1e4), (0.2, 50), 'A usual limit is "t/2".'),
}
POSITIVE = Measure("ratio", (1e-9, 1e9))
CYCLES = Measure("ratio", (1, 1e15), (1000, math.inf), "Give the whole number of cycles, such as 2_000_000.")
LIVE_FRACTION = Measure("ratio", (0, 5), (0.05, 1), 'For 75%, write 0.75 or "75%".')
STRESS_RANGE = Measure("stress", (0.1, 1e6), (2, 60))
CHARTED_FLATNESS = Measure("ratio", (10, 1e6), (50, 5000), "For a web min(a, b)/200 out of flat, write 200.")
OUT_OF_FLAT = replace(CHARTED_FLATNESS, mend=f'{CHARTED_FLATNESS.mend} Or write "tolerance".')

STEEL_PRICE = Measure("price", (1e-9, 1e12))
SPLICE_WEIGHT = Measure("weight", (0, 1e6), (0.01, 10))
PIECE_PRICE = Measure("ratio", (0, 1e12))

PANEL_STRESS = Measure("stress", (-1000, 1000), (0.05, 150))
PSI = Measure("ratio", (-100, 100), (0, 5), "It is the stress at the bottom edge over that at the top.")
IMPERFECTION = Measure("length", (-1e3, 1e3))

AXES = {
    "alpha": Measure("ratio", (0.01, 1000), (0.1, 50)),
    "beta": Measure("ratio", (2, 5000), (10, 1000)),
    "area_ratio": Measure("ratio", (0.001, 1000), (0.05, 20)),
    "yield_stress": YIELD_STRESS,
    "flange_slenderness": Measure("ratio", (0.5, 200), (2, 40)),
    "flange_ratio": Measure("ratio", (0.01, 100), (0.2, 5)),
    "span": SPAN,
    "unbraced_length": UNBRACED_LENGTH,
    "live_factor": LIVE_FACTOR,
}
