"""What a design check is, and what a rule set must provide."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.actions import Combination
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.mechanics.stretches import Panels, Segments

if TYPE_CHECKING:
    from pgstudy.rules.staged import Stages

ROUNDING = 1e-9
"""A utilisation this far above 1 is a size exactly at its limit, seen through floating-point arithmetic."""
_MANY = 1000


def within_limit(utilization: Real) -> Real:
    """Whether a check passes. A NaN does not."""
    return utilization <= 1 + ROUNDING


def at_most(value: Real, limit: Real) -> Real:
    """`value` ≤ `limit`, where rounding must not choose the branch for a size exactly at its limit."""
    return np.less_equal(value, limit * (1 + ROUNDING))


Terms = Mapping[str, Mapping[str, Real]]


def with_terms(terms: Terms, **more: Mapping[str, Real]) -> Terms:
    return {kind: {**terms.get(kind, {}), **more.get(kind, {})} for kind in (*terms, *more)}


class Factors(NamedTuple):
    """φ for LRFD and Ω for ASD."""

    resistance: float
    safety: float

    def available(self, nominal: Real, lrfd: bool) -> Real:
        return nominal * (self.resistance if lrfd else 1 / self.safety)

    def working(self, symbol: str, nominal: str, lrfd: bool) -> str:
        if lrfd:
            return f"{symbol} = {self.resistance:g}·{nominal} | φ = {self.resistance:.2f}"
        return f"{symbol} = {nominal}/{self.safety:g} | Ω = {self.safety:.2f}"


@dataclass(frozen=True)
class Clause:
    """The fixed text of a check.

    `dimension` is that of demand and capacity, and `criterion` gives their symbols. Each line of `working` reads
    "symbol = formula", with the formula's symbols in braces so that a report can put in their numbers. A line
    may end in a remark, after " | ".
    """

    name: str
    source: str
    dimension: str
    criterion: tuple[str, str]
    working: tuple[str, ...] = ()


@dataclass(frozen=True)
class Check:
    """A clause, evaluated at one or more places on one or more girders.

    `terms` holds the value of each symbol in the clause's working, by dimension; the criterion's two symbols
    need no entry. Dimensions are "ratio", "length", "area", "modulus" (in³), "inertia", "force", "flow"
    (kip/in), "moment" and "stress". `position` is None where the check holds for the whole girder. On a girder with
    steps, `piece` may give the piece of each place. `case` tells apart the girders of a bridge, and its pours.
    Where the demand stands elsewhere than the section that resists it, a result names the place `demand_at`.
    """

    clause: Clause
    demand: Real
    capacity: Real
    position: Real = None
    terms: Mapping[str, Mapping[str, Real]] = field(default_factory=dict)
    combination: str = ""
    piece: Real = 0
    case: str = ""
    demand_at: Real = None

    @property
    def name(self) -> str:
        return self.clause.name

    @property
    def utilization(self) -> Real:
        """Demand over capacity; infinite where there is no capacity, or where either is not a number."""
        with np.errstate(all="ignore"):
            ratio = np.divide(self.demand, self.capacity)
        if ratio.size > _MANY and np.min(self.capacity) > 0 and not np.isnan(ratio.max()):
            return ratio
        return np.where((self.capacity > 0) & (ratio == ratio), ratio, np.inf)

    def when_failing(self) -> "Check":
        """As a pass or a fail, with no demand while it is met: a size that is just allowed is not a strained one."""
        return replace(self, demand=np.where(at_most(self.demand, self.capacity), 0.0, self.demand))


def only_where(applies: Real, check: Check) -> list[Check]:
    """The check with no limit where it does not apply, or nothing where it applies nowhere."""
    count = np.count_nonzero(applies)
    if count == np.size(applies):
        return [check]
    return [replace(check, capacity=np.where(applies, check.capacity, np.inf))] if count else []


def stages_of(rules: object) -> "Stages | None":
    """Those of a rule set that builds a girder in stages."""
    return getattr(rules, "stages", None)


def least_plates_of(rules: object) -> Mapping[str, float]:
    """Those of a rule set that sets any."""
    return getattr(rules, "least_plates", {})


class RuleSet(Protocol):
    """Strength rules. Every method broadcasts, and takes the top flange as the compressed one.

    Several checks may share a name; the worst of them stands for it. `material` is the steel of the stiffeners, and
    of a section that has no `steels`. An attribute `details` may hold the code's own `rules.details.Details`,
    `stages` its `rules.staged.Stages`, `extras` its `rules.extras.Extras`, and `least_plates` the least size in its
    default stock, by the stock's names.
    """

    @property
    def name(self) -> str:
        """As in a study file."""

    @property
    def title(self) -> str: ...

    @property
    def combinations(self) -> tuple[Combination, ...]:
        """For strength. Deflection and fatigue are always at service load."""

    @property
    def assumptions(self) -> tuple[str, ...]:
        """Sentences for the calculation report."""

    @property
    def supports_stiffen(self) -> bool:
        """Whether the bearing stiffener at a support must also meet the needs of its end panel."""

    @property
    def couples_panels(self) -> bool:
        """Whether `stiffener` depends on its `neighbour`."""

    def flange_limit(self, material: Material) -> Real:
        """Half-width over thickness of the flanges that a sweep gives its girders."""

    def stiffener_limit(self, material: Material) -> Real:
        """The greatest width over thickness of a stiffener plate."""

    def proportions(self, section: Section, material: Material) -> list[Check]:
        """The checks that need no load."""

    def bending(self, section: Section, material: Material, segments: Segments) -> list[Check]:
        """Checks named "bending", for each unbraced segment: of its `local` moment, and of its `lateral` one."""

    def panel(self, section: Section, material: Material, panels: Panels) -> list[Check]:
        """The checks of web panels, "shear" among them. Smaller shears never hurt.

        With no moment, nor do larger or stronger flanges: the search's bound rests on that alone.
        """

    def stiffener(
        self, section: Section, material: Material, panels: Panels, plate: Plate, neighbour: Real = np.inf
    ) -> list[Check]:
        """A pair of stiffeners against the needs of one adjoining panel, with no position.

        `neighbour` is the length of the panel on the pair's other side; a shorter one never lowers the need. The
        demand of "stiffener_area" is an area of the pair, and that of "stiffener_rigidity" its second moment of
        area; neither demand depends on `plate`. Either check may be absent.
        """

    def stiffener_shape(self, material: Material, plate: Plate) -> Check:
        """ "stiffener_slenderness": any stiffener plate against `stiffener_limit`."""

    def bearing(self, section: Section, material: Material, plate: Plate, force: Real, at_support: bool) -> list[Check]:
        """Checks named "bearing_stiffener", with no position."""

    def sidesway(
        self, section: Section, material: Material, force: Real, moment: Real, unbraced_length: Real
    ) -> list[Check]:
        """Checks named "web_sidesway", with no position, for a load on a flange that is free to rotate."""

    def design_space(self, alpha: Real, beta: Real, area_ratio: Real, material: Material) -> dict[str, Real]:
        """What the rules permit a braced girder with equal flanges, each over only the axes it depends on.

        The keys are "allowable_bending" and "allowable_shear" (stresses), "ultimate_bending_ratio" (to the
        yield moment), "ultimate_shear_ratio" (to the web's plastic shear), "stiffener_area_ratio" (to the web's
        area), "slenderness_limit" (the greatest β) and "aspect_limit" (the greatest α).
        """
