"""A girder written out in N and mm, and its envelopes by brute force at stations 100 mm apart."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from mechanics.stiffness import Line

STEP, HAIR = 100.0, 1e-3
STEEL = 490 * 4.4482216152605 / 304.8**3


class Flat(NamedTuple):
    b: float
    t: float
    fy: float

    @property
    def area(self):
        return self.b * self.t


class Piece(NamedTuple):
    top: Flat
    web: Flat
    bottom: Flat

    def turned(self, sign):
        return self if sign > 0 else Piece(self.bottom, self.web, self.top)

    def blocks(self):
        """(width, lower edge, upper edge, f_y), from the web's foot."""
        top, web, bottom = self
        return [
            (top.b, web.b, web.b + top.t, top.fy),
            (web.t, 0.0, web.b, web.fy),
            (bottom.b, -bottom.t, 0.0, bottom.fy),
        ]


def elastic(blocks):
    """The neutral axis and I."""
    axis = sum(b * (hi**2 - lo**2) / 2 for b, lo, hi, _ in blocks) / sum(b * (hi - lo) for b, lo, hi, _ in blocks)
    return axis, sum(b * ((hi - axis) ** 3 - (lo - axis) ** 3) / 3 for b, lo, hi, _ in blocks)


class Fixed(NamedTuple):
    """A point load where it `start`s at its `end`. One with a `bearing` has no stiffener."""

    case: str
    value: float
    start: float
    end: float
    bearing: float | None = None


class Vehicle(NamedTuple):
    """Equal axles at these `offsets`. They are wheels with a `bearing`, or a `rail`'s height, foot and I."""

    case: str
    weight: float
    offsets: tuple
    bearing: float | None = None
    rail: tuple | None = None


@dataclass
class Plan:
    """`stiffeners` gives the plates at each place, supports included. `legs` are the fillets' on each piece."""

    supports: tuple
    pieces: tuple
    cuts: tuple
    grade: str
    use: str
    fixed: tuple
    vehicles: tuple
    lane: float
    stiffeners: dict
    legs: tuple | None = None
    full_penetration: bool = False
    rigid_post: bool = False
    two_equations: bool = False
    cycles: float | None = None
    lorries: float | None = None
    spectrum: bool = False


class Forces:
    """At stations `x`, each just to one `side` of its place. The effects are M, V and the reactions."""

    def __init__(self, plan):
        self.plan, length, h = plan, plan.supports[-1], plan.pieces[0].web.b
        self.line = Line(plan.supports, plan.cuts, [elastic(piece.blocks())[1] / 1e9 for piece in plan.pieces])
        more = [x + way * h / 2 for x in plan.supports for way in (1, -1)]
        for start, end in pairwise(sorted(plan.stiffeners)):
            more += [start + min(0.4 * (end - start), h / 2), end - min(0.4 * (end - start), h / 2)]
        for start, end in pairwise(plan.supports):
            more += [start + share * (end - start) for share in (0.15, 0.25, 0.75, 0.85)]
        twice = {*plan.stiffeners, *plan.cuts, *(load.start for load in plan.fixed), *more}
        stations = {(x, 1) for x in [*np.arange(0, length, STEP), *twice] if 0 <= x < length}
        self.x, self.side = np.array(sorted(stations | {(x, -1) for x in twice if 0 < x <= length})).T
        self.at = self.x + HAIR * self.side
        self.piece, self.span = np.searchsorted(plan.cuts, self.at), np.searchsorted(plan.supports[1:-1], self.at)
        self.strips = np.arange(STEP / 4, length, STEP / 2)
        self.of_strips = self.influence(self.strips) * STEP / 2
        own = np.array([STEEL * sum(flat.area for flat in piece) for piece in plan.pieces])
        self.dead = self.of_strips @ own[np.searchsorted(plan.cuts, self.strips)] + self.standing("dead", -1, np.inf)
        self.live = self.extremes([self.standing("live", a - HAIR, b - HAIR) for a, b in pairwise(plan.supports)])
        self.lane = plan.lane * self.extremes(self.of_strips.T)
        self.axles = {
            case: sum((self.crossing(one) for one in plan.vehicles if one.case == case), 0 * self.live)
            for case in ("live", "fatigue")
        }

    def influence(self, positions):
        return np.vstack([*self.line.forces(self.x, positions, self.side), self.line.reactions(positions)])

    @staticmethod
    def extremes(parts):
        """The greatest and the least, where each part is on or off."""
        return np.array([np.clip(parts, 0, None).sum(axis=0), np.clip(parts, None, 0).sum(axis=0)])

    def standing(self, case, first, last):
        total = 0 * self.of_strips[:, 0]
        for load in (load for load in self.plan.fixed if load.case == case):
            if load.start < load.end:
                covered = (self.strips > max(load.start, first)) & (self.strips < min(load.end, last))
                total = total + load.value * self.of_strips @ covered
            elif first <= load.start < last:
                total = total + load.value * self.influence(np.array([load.start]))[:, 0]
        return total

    def crossing(self, vehicle):
        """It is symmetric, so one direction is enough. Each axle also stands on both sides of each station."""
        reach, supports = vehicle.offsets[-1], np.array(self.plan.supports)
        leads = np.arange(-reach, supports[-1] + STEP, STEP)
        marched = sum(self.influence(leads + offset) for offset in vehicle.offsets)
        most, least = marched.max(axis=1).clip(0), marched.min(axis=1).clip(None, 0)
        left, count = supports < self.at[:, None], 2 * len(self.x)
        for lead in (self.at - offset + nudge for offset in vehicle.offsets for nudge in (-HAIR / 2, HAIR / 2)):
            moment = shear = 0.0
            for position in (lead + offset for offset in vehicle.offsets):
                ups, down = self.line.reactions(position).T * left, (position < self.at) * self.line.carries(position)
                moment = moment + (ups * (self.x[:, None] - supports)).sum(axis=1) - down * (self.x - position)
                shear = shear + ups.sum(axis=1) - down
            both = np.append(moment, shear)
            most[:count], least[:count] = np.maximum(most[:count], both), np.minimum(least[:count], both)
        return vehicle.weight * np.array([most, least])

    def under(self, dead, live, lane, fatigue=0.0):
        """M, V and the reactions, each as a list of (greatest, least)."""
        total = dead * self.dead + live * (self.live + self.axles["live"]) + lane * self.lane
        total = (total + fatigue * self.axles["fatigue"]).T
        return [part.tolist() for part in np.split(total, [len(self.x), 2 * len(self.x)])]
