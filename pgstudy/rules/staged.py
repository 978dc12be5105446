"""What a rule set provides besides, if it builds a girder in stages: bare steel first, and then any composite deck."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from pgstudy.arrays import Real
from pgstudy.mechanics.bent import Bent, Cycle
from pgstudy.mechanics.bridge import Bridge, Deck
from pgstudy.mechanics.composite import Composite, Slab
from pgstudy.mechanics.loads import Loading
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.mechanics.staged import Lanes, LimitState
from pgstudy.rules.base import Check
from pgstudy.rules.working import Working


class Stages(Protocol):
    """A rule set's `stages`. Its own `bending` then takes a `Bent` for the segments, and its `panel` every limit state.

    `stiffness` is K_g for each span, along a first axis, or None where there is no deck. Sections have their `steels`.
    """

    @property
    def service(self) -> LimitState: ...

    @property
    def construction(self) -> tuple[LimitState, ...]: ...

    @property
    def fatigue(self) -> tuple[LimitState, LimitState]:
        """For infinite life, and for finite life."""

    @property
    def years(self) -> float:
        """Of a bridge's finite life."""

    @property
    def deflection_source(self) -> str:
        """Of the loading for which a bridge's deflection is worked out."""

    @property
    def words(self) -> Mapping[str, str]:
        """For a report: what the code calls each part of the load and its "traffic", and a key to its "symbols"."""

    def slab(self, deck: Deck, width: float, material: Material) -> Slab:
        """As it acts with a girder, over this effective width."""

    def lanes(self, bridge: Bridge, slab: Slab | None, position: str, spans: Sequence[float], stiffness: Real) -> Lanes:
        """The traffic, and a girder's share of it."""

    def distribution_working(
        self, bridge: Bridge, slab: float | None, position: str, length: float, stiffness: float | None
    ) -> Working:
        """How that share is found, for one span or pier under a `slab` of this thickness."""

    def yield_moment(self, composite: Composite, lasting: list[Real]) -> Real:
        """M_y in sagging, after these factored moments on the bare steel and on the long-term section."""

    def serviceability(self, material: Material, bent: Bent) -> list[Check]:
        """Under `service`."""

    def service_jumps(self, bent: Bent) -> list[Real]:
        """Optional: margins that are linear in the moments, and change sign where a check named "service" jumps."""

    def lateral(self, material: Material, bent: Bent) -> list[Check]:
        """Of a flange that is `unbraced`, against buckling between the braces. `bending` has the rest."""

    def detail(self, cycle: Cycle, kind: str, top: bool) -> list[Check]:
        """Fatigue at a flange, of the "weld" to the web, a "stiffener", a butt "splice" or the "studs"."""

    def studs(self, composite: Composite, deck: Deck, cycle: Cycle | None, anchorage: Sequence[Real]) -> list[Check]:
        """The first one's capacity is the greatest pitch.

        `anchorage` holds the length from the greatest sagging moment to the support on this side, whether that is a
        pier, and the greatest yield force of the girder's steel.
        """

    def stiffener_width(self, section: Section, flange_width: Real, plate: Plate) -> Check:
        """The demand is the least width of a plate, where the widest flange in compression has this width."""

    def stiffener_efficiency(self, material: Material, plate: Plate) -> Real:
        """The share of a pair's rigidity that surely counts against the need of a stocky pair."""

    def not_checked(self, loading: Loading, bridge: Bridge | None, deck: Deck | None) -> dict[str, str]: ...

    def assumptions(self, loading: Loading, bridge: Bridge | None, deck: Deck | None) -> list[str]: ...

    def warnings(self, bridge: Bridge, deck: Deck | None, spans: Sequence[float], stiffness: Real = None) -> list[str]:
        """Of distribution factors that are used outside their range."""

    def is_extrapolated(self, bridge: Bridge, deck: Deck | None, spans: Sequence[float], stiffness: Real) -> Real:
        """Whether the factors of each girder are outside that range."""
