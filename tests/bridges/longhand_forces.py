"""A highway bridge in plain numbers, and the forces in one of its girders. It shares no code with the package.

Kips and inches. Supports, steps, braces and the ends of loads stand on whole feet, and vehicles march a foot at a time.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from mechanics.stiffness import Line

E, G, FOOT = 29_000.0, 29_000.0 / 2.6, 12.0
STEEL, CONCRETE, LANE = 0.490 / 12**3, 0.150 / 12**3, 0.64 / FOOT
HAIR = 1e-4


class Plate(NamedTuple):
    b: float
    t: float
    fy: float = 50.0

    @property
    def area(self):
        return self.b * self.t


class Piece(NamedTuple):
    """It ends at `to`. The web's `b` is its depth."""

    to: float
    top: Plate
    web: Plate
    bottom: Plate


class Slab(NamedTuple):
    t: float = 8.0
    fc: float = 4.0
    haunch: float = 4.0
    n: float = 8.0
    bars: float = 0.01
    weighed: bool = False
    composite: bool = True


class Load(NamedTuple):
    """Of the `kind` "steel", "composite", "surfacing" or "construction". A force, where it starts and ends at once."""

    kind: str
    value: float
    start: float = 0.0
    end: float = math.inf


@dataclass(frozen=True)
class Plan:
    """`brackets` are the dead and construction loads per length, and the machine. `held` is the finished top flange."""

    spans: tuple
    pieces: tuple
    frames: tuple = ()
    stiffeners: tuple = ()
    slab: Slab | None = field(default_factory=Slab)
    loads: tuple = ()
    pours: tuple = ()
    brackets: tuple | None = None
    held: bool = True
    girders: int = 5
    spacing: float = 96.0
    overhang: float = 30.0
    roadway: float = 408.0
    skew: float = 0.0
    adtt: float | None = None
    positions: tuple = ("interior", "exterior")
    deflection_limit: float = 800.0

    @property
    def supports(self):
        return [0.0, *np.cumsum(self.spans).tolist()]

    @property
    def braces(self):
        return sorted({*self.supports, *self.frames})

    @property
    def cuts(self):
        return [piece.to for piece in self.pieces[:-1]]

    @property
    def composite(self):
        return self.slab is not None and self.slab.composite

    def width(self, position):
        return self.spacing if position == "interior" else self.spacing / 2 + self.overhang


class Elastic(NamedTuple):
    """The `axis` is measured up from the steel's underside, and the moduli's inverses give tension under sagging."""

    area: float
    axis: float
    inertia: float

    def stress(self, moment, height):
        return moment * (self.axis - height) / self.inertia


def elastic(piece, slab=None, width=0.0, state="steel"):
    """The section as "steel", or with the slab "long" (3n), "short" (n) or "cracked"."""
    _, top, web, bottom = piece
    parts = [
        (bottom.area, bottom.t / 2, bottom.t),
        (web.area, bottom.t + web.b / 2, web.b),
        (top.area, bottom.t + web.b + top.t / 2, top.t),
    ]
    if slab and slab.composite and state != "steel":
        share = {"long": 1 / (3 * slab.n), "short": 1 / slab.n, "cracked": slab.bars}[state]
        middle = bottom.t + web.b + slab.haunch + slab.t / 2
        parts.append((share * width * slab.t, middle, 0.0 if state == "cracked" else slab.t))
    area = sum(a for a, _, _ in parts)
    axis = sum(a * y for a, y, _ in parts) / area
    return Elastic(area, axis, sum(a * (h**2 / 12 + (y - axis) ** 2) for a, y, h in parts))


def presence(lanes):
    return (1.2, 1.0, 0.85, 0.65)[min(lanes, 4) - 1]


def lane_count(plan):
    return 2 if 240 <= plan.roadway < 288 else max(int(plan.roadway // 144), 1)


def stiffness_parameter(plan, start, end):
    """K_g, as the mean between two places."""
    total, left = 0.0, 0.0
    for piece in plan.pieces:
        steel = elastic(piece)
        arm = piece.bottom.t + piece.web.b + plan.slab.haunch + plan.slab.t / 2 - steel.axis
        share = max(min(piece.to, end) - max(left, start), 0.0) / (end - start)
        total += share * plan.slab.n * (steel.inertia + steel.area * arm**2)
        left = piece.to
    return total


def inner_lever(s, lanes):
    """Trucks side by side, with 4 ft between their wheels, and one wheel over the girder."""
    wheels = [10 * truck + side for truck in range(lanes) for side in (0, 6)]
    return presence(lanes) * max(sum(max(1 - abs(w - over) / s, 0) for w in wheels) / 2 for over in wheels)


def outer_lever(s, edge, lanes):
    """The same from 2 ft inside the barrier, with the deck hinged over the next girder."""
    wheels = [2 + 10 * truck + side for truck in range(lanes) for side in (0, 6)]
    return presence(lanes) * sum(max(s + edge - w, 0) for w in wheels) / (2 * s)


def factors(plan, position, start, end, spans=1):
    """Lanes on the girder, for one span or for the two beside a pier."""
    s, length, lanes = plan.spacing / FOOT, (end - start) / spans / FOOT, lane_count(plan)
    edge = (plan.roadway - (plan.girders - 1) * plan.spacing) / 2 / FOOT
    kappa = stiffness_parameter(plan, start, end) / (12 * length * plan.slab.t**3) if plan.slab else 1.0
    moment = [
        0.06 + (s / 14) ** 0.4 * (s / length) ** 0.3 * kappa**0.1,
        0.075 + (s / 9.5) ** 0.6 * (s / length) ** 0.2 * kappa**0.1,
    ]
    shear = [0.36 + s / 25, 0.2 + s / 12 - (s / 35) ** 2]
    lever = [inner_lever(s, n) if position == "interior" else outer_lever(s, edge, n) for n in range(1, lanes + 1)]
    lever = [lever[0], max(lever)]
    if position == "exterior":
        moment, shear = [lever[0], (0.77 + edge / 9.1) * moment[1]], [lever[0], (0.6 + edge / 10) * shear[1]]
    if plan.girders == 2 or s > 16 or not plan.slab:
        moment = shear = lever
    elif plan.girders == 3:
        moment, shear = [min(pair) for pair in zip(moment, lever, strict=True)], lever
    if position == "exterior":
        offsets = [(i - (plan.girders - 1) / 2) * s for i in range(plan.girders)]
        rigid = []
        for count in range(1, lanes + 1):
            trucks = sum(offsets[-1] + edge - 5 - min(12, plan.roadway / FOOT / lanes) * i for i in range(count))
            rigid.append(presence(count) * (count / plan.girders + offsets[-1] * trucks / sum(x * x for x in offsets)))
        moment, shear = ([max(one, rigid[0]), max(more, *rigid)] for one, more in (moment, shear))
    skew = 1 + 0.2 * kappa**-0.3 * math.tan(math.radians(plan.skew))
    return {
        "moment": max(moment[:lanes]),
        "shear": max(shear[:lanes]) * skew,
        "fatigue": moment[0] / 1.2,
        "fatigue_shear": shear[0] / 1.2 * skew,
        "deflection": presence(lanes) * lanes / plan.girders,
    }


def marched(influence, weights, feet):
    """The effect of axles so many `feet` behind the first, all along their way. Any that relieves is dropped."""
    padded = np.pad(np.maximum(influence, 0.0), [(0, 0), (feet[-1], feet[-1])])
    count = influence.shape[1] + feet[-1]
    return sum(weight * padded[:, at : at + count] for weight, at in zip(weights, feet, strict=True))


def truck(influence, rears=range(14, 31)):
    ways = influence, influence[:, ::-1]
    return np.max([marched(way, (8, 32, 32), (0, 14, 14 + rear)).max(axis=1) for way in ways for rear in rears], axis=0)


def two_trucks(influence):
    """One behind the other: 28 ft of truck, and 50 ft or more between them."""
    best = 0.0
    for way in (influence, influence[:, ::-1]):
        one = np.pad(marched(way, (8, 32, 32), (0, 14, 28)), [(0, 0), (78, 0)])
        best = np.maximum(best, (one[:, 78:] + np.maximum.accumulate(one, axis=1)[:, :-78]).max(axis=1))
    return best


class Traffic(NamedTuple):
    """The greatest effects of one lane, with impact."""

    design: np.ndarray
    fatigue: np.ndarray
    axle: np.ndarray
    vehicle: np.ndarray
    lane: np.ndarray


def traffic(at_feet, between, doubled=False):
    """From influence lines at each foot and half way between. Two trucks are tried in the rows that are `doubled`."""
    lane = LANE * FOOT * np.maximum(between, 0.0).sum(axis=1)
    vehicle = 1.33 * np.maximum(truck(at_feet), marched(at_feet, (25, 25), (0, 4)).max(axis=1))
    if np.any(doubled):
        pair = 1.33 * two_trucks(at_feet)
        worse = doubled & (0.9 * (pair + lane) > vehicle + lane)
        vehicle, lane = np.where(worse, 0.9 * pair, vehicle), np.where(worse, 0.9 * lane, lane)
    return Traffic(vehicle + lane, 1.15 * truck(at_feet, [30]), at_feet.max(axis=1).clip(0), vehicle, lane)


class Forces:
    """At stations `x`, each just to one `side` of its place. An effect is "moment", "shear" or "reaction"."""

    def __init__(self, plan, position):
        self.plan, self.position, self.width = plan, position, plan.width(position)
        self.length = plan.supports[-1]
        self.feet = np.arange(0.0, self.length + 1, FOOT)
        quarters = [x for ends in pairwise(plan.braces) for x in np.linspace(*ends, 5)]
        twice = {*plan.braces, *plan.cuts, *plan.stiffeners, *(load.start for load in plan.loads)}
        stations = {(x, 1) for x in [*self.feet, *quarters] if x < self.length} | {(x, -1) for x in twice if x > 0}
        self.x, self.side = np.array(sorted(stations)).T
        self.at = self.x + HAIR * self.side
        self.piece = np.searchsorted(plan.cuts, self.at)
        self.span = np.searchsorted(plan.supports[1:-1], self.at)
        self.lines = {state: self.line(state) for state in ("steel", "long", "short")}

    def line(self, state, nodes=()):
        inertias = [E * elastic(piece, self.plan.slab, self.width, state).inertia for piece in self.plan.pieces]
        return Line(self.plan.supports, self.plan.cuts, inertias, nodes)

    def influence(self, effect, state, positions):
        if effect == "reaction":
            return self.lines[state].reactions(positions)
        return self.lines[state].forces(self.x, positions, self.side)[effect == "shear"]

    def of(self, effect, state, loads):
        """Under loads that stay, each cut into strips of 3 in."""
        middles = np.arange(1.5, self.length, 3.0)
        strips = sum((3.0 * w * ((start < middles) & (middles < end)) for _, w, start, end in loads), 0 * middles)
        points = [load for load in loads if load.start == load.end]
        positions = np.append(middles, [load.start for load in points])
        return self.influence(effect, state, positions) @ np.append(strips, [load.value for load in points])

    def loads(self, kind):
        return [load for load in self.plan.loads if load.kind == kind]

    def bare_loads(self):
        """What the steel carries before any pour, and what the pours bring."""
        plan, slab = self.plan, self.plan.slab
        own = [
            Load("steel", STEEL * elastic(piece).area, start, piece.to)
            for start, piece in zip([0.0, *plan.cuts], plan.pieces, strict=True)
        ]
        if slab and slab.weighed:
            haunch = max(p.top.b for p in plan.pieces) * (slab.haunch - min(p.top.t for p in plan.pieces))
            return own + self.loads("steel"), [Load("steel", CONCRETE * (self.width * slab.t + haunch))]
        spread = [load for load in self.loads("steel") if load.start < load.end]
        return own + [load for load in self.loads("steel") if load not in spread], spread

    def dead(self, effect):
        """DC1, DC2 and DW."""
        early, wet = self.bare_loads()
        return (
            self.of(effect, "steel", early + wet),
            self.of(effect, "long", self.loads("composite")),
            self.of(effect, "long", self.loads("surfacing")),
        )

    def poured(self, effect):
        """The dead load's effect after each pour."""
        early, wet = self.bare_loads()
        for pour in self.plan.pours:
            cast = [q._replace(start=max(q.start, start), end=min(q.end, end)) for q in wet for start, end in pour]
            early = early + [load for load in cast if load.start < load.end]
            yield self.of(effect, "steel", early)
        yield self.dead(effect)[0]

    def building(self, effect, sign):
        """The construction loads' greatest effect of this sign: on or off span by span, and the machine anywhere."""
        loads, total = self.loads("construction"), 0 * self.x
        if self.plan.brackets and self.position == "exterior":
            _, walkway, machine = self.plan.brackets
            loads = [*loads, Load("construction", walkway)]
            total += machine * self.ordinates(effect, "steel", sign).max(axis=1).clip(0)
        for start, end in pairwise(self.plan.supports) if loads else ():
            here = [load._replace(start=max(load.start, start), end=min(load.end, end)) for load in loads]
            total += np.maximum(sign * self.of(effect, "steel", [load for load in here if load.start < load.end]), 0)
        return sign * total

    def ordinates(self, effect, state, sign, shift=0.0):
        """At each foot, on the worse side of any jump."""
        ways = (sign * self.influence(effect, state, self.feet + shift + nudge) for nudge in (-HAIR, HAIR))
        return np.maximum(*ways)

    @cached_property
    def pier(self):
        """The support whose hogging under a uniform load reaches each station, or 0."""
        uniform, supports = self.of("moment", "short", [Load("", 1.0)]), self.plan.supports
        found = np.zeros(len(self.x), int)
        for i, x in enumerate(self.x):
            reached = [
                (abs(x - supports[pier]), pier)
                for pier in range(1, len(supports) - 1)
                if np.all(uniform[(self.x >= min(x, supports[pier])) & (self.x <= max(x, supports[pier]))] < 1e-6)
            ]
            found[i] = min(reached)[1] if reached else 0
        return found

    def lane(self, effect, sign):
        """One lane's traffic. A station between two feet has a march of its own, so that an axle stands on it."""
        inner = np.arange(len(self.plan.supports)) % len(self.plan.spans) > 0
        doubled = {"moment": sign < 0 and self.pier > 0, "shear": False, "reaction": sign > 0 and inner}[effect]
        at_feet = self.ordinates(effect, "short", sign)
        for shift in (3.0, 6.0, 9.0) if effect != "reaction" else ():
            rows = self.x % FOOT == shift
            at_feet[rows] = self.ordinates(effect, "short", sign, shift)[rows]
        between = sign * self.influence(effect, "short", np.arange(1.5, self.length, 3.0)) / 4
        return traffic(at_feet, between, doubled)

    @cached_property
    def span_factors(self):
        return [factors(self.plan, self.position, *ends) for ends in pairwise(self.plan.supports)]

    @cached_property
    def support_factors(self):
        supports = self.plan.supports
        piers = [factors(self.plan, self.position, a, b, 2) for a, b in zip(supports, supports[2:], strict=False)]
        return [self.span_factors[0], *piers, self.span_factors[-1]]

    def live(self, effect, sign):
        """HL-93 and the fatigue truck on the girder, with their sign."""
        lane = self.lane(effect, sign)
        shares = self.support_factors if effect == "reaction" else [self.span_factors[i] for i in self.span]
        if effect == "moment" and sign < 0:
            shares = [self.support_factors[pier] if pier else own for pier, own in zip(self.pier, shares, strict=True)]
        names = ("moment", "fatigue") if effect == "moment" else ("shear", "fatigue_shear")
        design, fatigue = (np.array([share[name] for share in shares]) for name in names)
        return sign * design * lane.design, sign * fatigue * lane.fatigue

    def deflections(self):
        """Each span's greatest, under traffic."""
        line = self.line("short", self.feet[:: 1 + (self.length > 100 * FOOT)])
        shear = [G * piece.web.area for piece in self.plan.pieces]
        vehicle = 1.33 * truck(line.deflections(self.feet, shear))
        lane = LANE * FOOT * np.maximum(line.deflections(self.feet[1:] - FOOT / 2, shear), 0).sum(axis=1)
        sag = self.span_factors[0]["deflection"] * np.maximum(vehicle, 0.25 * vehicle + lane)
        return [sag[(start <= line.x) & (line.x <= end)].max() for start, end in pairwise(self.plan.supports)]
