"""What stands around a girder in a bridge: the deck on it, and the girders and roadway beside it."""

from dataclasses import dataclass, field
from typing import Literal

from pgstudy.errors import InputError

CONCRETE_WEIGHT = 0.150 / 12**3  # kip/in³, from 150 lb/ft³ with the bars
POSITIONS = ("interior", "exterior")


@dataclass(frozen=True)
class Studs:
    """Headed studs, in rows across the top flange. Without `per_row`, as many as fit, up to three.

    Without a `pitch`, the greatest that passes is found along the girder.
    """

    diameter: float = 0.875
    per_row: int | None = None
    pitch: float | None = None
    tensile_strength: float = 60.0


@dataclass(frozen=True)
class Deck:
    """A concrete slab of this structural `thickness` and `strength` f′c.

    The `haunch` reaches from the top of the web to the slab's underside; without one the slab lies on the flange.
    `width` takes the place of the effective width that a bridge gives. The longitudinal bars are the share
    `reinforcement` of the slab's area, or a `bar_area` within that width, at mid-depth or at a `bar_height` above
    the underside. With `self_weight`, slab and haunch are weighed.
    """

    thickness: float
    strength: float = 4.0
    haunch: float | None = None
    modular_ratio: float | None = None
    reinforcement: float = 0.01
    self_weight: bool = True
    width: float | None = None
    bar_area: float | None = None
    bar_height: float | None = None
    density: float = CONCRETE_WEIGHT
    composite: bool = True
    studs: Studs = field(default_factory=Studs)


@dataclass(frozen=True)
class Distribution:
    """Lanes on one girder, in place of the computed factors. `fatigue` stands in for `fatigue_shear`."""

    moment: float | None = None
    shear: float | None = None
    fatigue: float | None = None
    fatigue_shear: float | None = None
    deflection: float | None = None


@dataclass(frozen=True)
class Brackets:
    """What the overhang's brackets carry at the deck's edge while it is wet.

    `dead` is the part of the deck's weight that they take, per length. `construction`, per length, and the finishing
    `machine`, a force, are further loads on an outer girder. A bracket's foot is this `depth` down, or at the web's.
    """

    dead: float = 0.0
    construction: float = 0.0
    machine: float = 0.0
    depth: float | None = None


@dataclass(frozen=True)
class Bridge:
    """So many like `girders` under a `roadway`. The `overhang` is from the outer web, and `skew` is in degrees.

    `adtt` is the trucks a day in one lane; without it, fatigue life is infinite. The roadway is centred, unless an
    `edge_distance` gives the way from the outer web out to the barrier's face. With `skew_reduction`, skew lowers the
    moments. `live_factor` multiplies all traffic.
    """

    girders: int
    spacing: float
    overhang: float
    roadway: float
    skew: float = 0.0
    position: Literal["both", "interior", "exterior"] = "both"
    adtt: float | None = None
    distribution: Distribution = field(default_factory=Distribution)
    edge_distance: float | None = None
    skew_reduction: bool = False
    brackets: Brackets | None = None
    live_factor: float = 1.0

    def __post_init__(self) -> None:
        if self.girders < 2 + (self.position == "interior"):
            raise InputError("a bridge needs two girders or more, and three for an interior one")

    @property
    def positions(self) -> tuple[str, ...]:
        """Those in which the girder must pass."""
        return POSITIONS[self.girders == 2 :] if self.position == "both" else (self.position,)

    @property
    def width(self) -> float:
        """Of the deck, from edge to edge."""
        return (self.girders - 1) * self.spacing + 2 * self.overhang

    @property
    def edge(self) -> float:
        """d_e: from the outer web out to the barrier's face."""
        centred = (self.roadway - (self.girders - 1) * self.spacing) / 2
        return centred if self.edge_distance is None else self.edge_distance

    def tributary_width(self, position: str) -> float:
        return self.spacing if position == "interior" else self.spacing / 2 + self.overhang
