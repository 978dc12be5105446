"""What the design code is asked: the problem, a girder to check, and the space to search."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import inf
from typing import Literal

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design.stock import US_STOCK, Sizes, Stock
from pgstudy.errors import InputError
from pgstudy.mechanics.actions import Combination, strength_combinations
from pgstudy.mechanics.bracing import is_near, mirrors
from pgstudy.mechanics.bridge import Bridge, Deck
from pgstudy.mechanics.loads import SAME_PLACE, Axles, Lane, Loading
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.pieces import Step, changes
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules import RULE_SETS, RuleSet
from pgstudy.rules.base import stages_of
from pgstudy.rules.deflection import DeflectionLimit
from pgstudy.rules.extras import Extras, extras_of
from pgstudy.rules.fatigue import Fatigue
from pgstudy.rules.staged import Stages
from pgstudy.rules.web_deflection import WebDeflection
from pgstudy.rules.welds import Weld


@dataclass(frozen=True)
class Problem:
    """Everything that a girder must meet.

    `deflection_limit` is for live load, and `total_deflection_limit` for dead plus live. They, `web_deflection_limit`
    and `fatigue` are not checked where None. Stiffeners whose plates are not given are sized from `stock`. `eased`
    divides the demands of checks by name, to price a limit. A `deck` and a `bridge` need rules that have `stages`.
    """

    material: Material
    loading: Loading
    rules: RuleSet = RULE_SETS["basler"]
    deflection_limit: DeflectionLimit | None = None
    fatigue: Fatigue | None = None
    stock: Stock = US_STOCK
    eased: Mapping[str, float] = field(default_factory=dict)
    total_deflection_limit: DeflectionLimit | None = None
    web_deflection_limit: WebDeflection | None = None
    weld: Weld = field(default_factory=Weld)
    deck: Deck | None = None
    bridge: Bridge | None = None

    def __post_init__(self) -> None:
        cases = self.loading.cases
        if fault := self._in_stages() if self.stages else self._all_at_once():
            raise InputError(fault)
        if "fatigue" in cases and self.stages:
            raise InputError(f'the rules {self.rules.name} know no loads of the case "fatigue"')
        if "factored" not in cases:
            return
        asked: dict[str, object] = {}
        if not cases & {"live", "total"}:
            asked = {"deflection": self.deflection_limit, "fatigue": None if "fatigue" in cases else self.fatigue}
        if "total" not in cases and not cases >= {"dead", "live"}:
            asked["web_deflection"] = self.web_deflection_limit
            asked["service stresses"] = self.extras.in_service(False) or None
        asked |= {"total_deflection": self.total_deflection_limit} if cases == {"factored"} else {}
        if names := " and ".join(name for name, setting in asked.items() if setting is not None):
            raise InputError(
                f"{names} cannot be worked out from a factored table, since its load factors are not known. Add the "
                'service loads, or their tables, with case = "dead" and case = "live".'
            )

    def _all_at_once(self) -> str:
        loading = self.loading
        staged = any(load.case in ("surfacing", "construction") or load.stage != "steel" for load in loading.loads)
        if self.deck or self.bridge or loading.pours or staged:
            return f"the rules {self.rules.name} know no deck, bridge, surfacing or stages of construction"
        return ""

    def _in_stages(self) -> str:
        loading, deck = self.loading, self.deck
        if "factored" in loading.cases or ("total" in loading.cases and (self.bridge or (deck and deck.composite))):
            return "a total or a factored table cannot be split into stages: give a table for each case"
        for load in loading.loads:
            moves, swings = isinstance(load, Lane | Axles), getattr(load, "pulsation", None)
            if (swings and load.case != "live") or (moves and load.case not in ("live", "construction")):
                return f"a load that moves or pulsates must be live under the rules {self.rules.name}"
        return "with no bridge, the deck needs its width" if deck and not (self.bridge or deck.width) else ""

    @property
    def stages(self) -> Stages | None:
        return stages_of(self.rules)

    @property
    def extras(self) -> Extras:
        return extras_of(self.rules)

    @property
    def cross_frames(self) -> np.ndarray:
        """Where connection plates stand: under rules with stages, at each brace with no bearing stiffener."""
        braces = self.loading.braces[: None if self.stages else 0]
        return braces[~is_near(braces, self.loading.bearings, self.loading.nearby)]

    @property
    def symmetric(self) -> bool:
        """Whether its mirror image needs the same stiffeners."""
        return self.loading.symmetric and mirrors(self.cross_frames, self.loading.span)

    def with_live_factor(self, factor: float) -> "Problem":
        """With every live load multiplied, a bridge's traffic too."""
        bridge = self.bridge and replace(self.bridge, live_factor=self.bridge.live_factor * factor)
        return replace(self, loading=self.loading.with_live_factor(factor), bridge=bridge)

    def per_deck_area(self, weight: Real) -> Real:
        """A girder's weight, times a bridge's girders, over its deck's area; None without a bridge."""
        return self.bridge and self.bridge.girders * weight / self.bridge.width / self.loading.span

    @property
    def web_settings(self) -> Fatigue:
        """For the web's imperfection, which its deflection needs even where fatigue is not checked."""
        return self.fatigue or Fatigue()

    @property
    def welds_can_govern(self) -> bool:
        """Otherwise the fillets are sized to pass, and the welds limit only a stocky web of very strong steel."""
        return bool(self.loading.wheels or self.loading.bare_points or self.weld.leg is not None)

    @property
    def combinations(self) -> tuple[Combination, ...]:
        """For strength."""
        return strength_combinations(self.loading, self.rules.combinations)


@dataclass(frozen=True)
class Stiffener:
    """A pair of plates, one on each side of the web. A `plate` of None is still to be sized."""

    position: float
    plate: Plate | None = None


@dataclass(frozen=True)
class Girder:
    """A `section` from the left end up to the first of any `steps`, with `stiffeners` and `bearing_stiffeners`.

    There is a bearing stiffener at each support and stiffened point load, listed or not. It takes the place of an
    intermediate one at the same position.
    """

    section: Section
    stiffeners: tuple[Stiffener, ...] = ()
    bearing_stiffeners: tuple[Stiffener, ...] = ()
    steps: tuple[Step, ...] = ()

    @property
    def sections(self) -> list[Section]:
        return [self.section, *(step.section for step in self.steps)]

    @property
    def heaviest(self) -> Section:
        return max(self.sections, key=lambda section: round(section.area, 9))

    @property
    def overall_depth(self) -> float:
        return max(section.overall_depth for section in self.sections)

    @property
    def butt_welds(self) -> tuple[np.ndarray, np.ndarray]:
        """Whether the top flange changes at each step, and whether the bottom one does."""
        top, _, bottom = np.array([changes(*pair) for pair in pairwise(self.sections)]).T
        return top, bottom

    def pieces(self, length: float) -> list[tuple[float, float, Section]]:
        """Where each starts and ends on a girder of this length, and its section."""
        cuts = [0.0, *(step.position for step in self.steps), length]
        return list(zip(cuts[:-1], cuts[1:], self.sections, strict=True))


@dataclass(frozen=True)
class Grade:
    """A steel to choose from. `price` is per kip of it."""

    yield_stress: float
    price: float = 0.0
    name: str = ""


@dataclass(frozen=True)
class Search:
    """The choices and settings of an optimisation. Plate sizes come from the problem's stock.

    With `unequal_flanges`, the bottom flange is chosen on its own, from its own lists where they are given.
    No `grades` means the problem's steel. `stiffener_price` is for a pair, bearing or intermediate.
    `fronts` names the trade-offs to trace, each with up to `front_points` girders. With `sensitivity`, each
    limit is priced by easing it 10%. `max_solutions` caps the direct panel solutions that one bounding pass
    spends on proof.

    Each flange may change its thickness `flange_steps` times in each span. For each such butt weld the objective
    grows by `splice_weight`, or by `splice_price`. At `field_splices` every size but the web's depth may change.
    """

    unequal_flanges: bool = False
    bottom_flange_width: Sizes | None = None
    bottom_flange_thickness: Sizes | None = None
    grades: tuple[Grade, ...] = ()
    max_depth: float | None = None
    max_stiffeners: int | None = None
    objective: Literal["weight", "cost"] = "weight"
    stiffener_price: float = 0.0
    fronts: tuple[Literal["depth", "stiffeners"], ...] = ()
    front_points: int = 12
    sensitivity: bool = False
    trials: int = 120
    seed: int = 0
    max_solutions: int = 150
    flange_steps: int = 0
    splice_weight: float = 0.8
    splice_price: float = 0.0
    field_splices: tuple[float, ...] = ()

    @property
    def is_stepped(self) -> bool:
        return bool(self.flange_steps or self.field_splices)

    @property
    def charges_weight(self) -> bool:
        """Whether the objective is weight with an allowance for each butt weld."""
        return self.objective == "weight" and bool(self.flange_steps and self.splice_weight)

    def butt_welds(self, girder: Girder) -> int:
        """The changes of plate in its two flanges, other than at field splices."""
        return sum(
            sum(changes(before, step.section)[::2])
            for before, step in zip(girder.sections, girder.steps, strict=False)
            if all(abs(step.position - x) > SAME_PLACE for x in self.field_splices)
        )

    @property
    def depth_limit(self) -> float:
        return inf if self.max_depth is None else self.max_depth

    @property
    def count_limit(self) -> float:
        return inf if self.max_stiffeners is None else self.max_stiffeners
