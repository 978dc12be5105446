"""AASHTO LRFD's checks of a bridge's girder, station by station. It shares no code with the package.

Sagging moments and tensile stresses are positive. Each check yields (utilisation, place, what it is), in the words
of the package's clauses.
"""

import math
from functools import cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from bridges.longhand_forces import E, Forces, Plate, elastic

STRENGTH = {"Strength I": ((1.25, 0.9), (1.5, 0.65), 1.75), "Strength IV": ((1.5, 0.9), (1.5, 0.65), 0.0)}
CONSTRUCTION = ((1.25, 1.5), (1.4, 1.4))
CATEGORIES = {"B": (120e8, 16.0), "C": (44e8, 10.0), "C'": (44e8, 12.0)}
WAY = {1: "sagging", -1: "hogging"}
STIFFENER, BEARING = Plate(6.0, 0.375), Plate(5.5, 0.625)


class Cut:
    """A piece with its slab. A `flange` is "top" or "bottom"."""

    def __init__(self, piece, slab, width):
        _, self.top, self.web, self.bottom = piece
        self.slab, self.width = slab if slab and slab.composite else None, width
        self.states = {state: elastic(piece, slab, width, state) for state in ("steel", "long", "short", "cracked")}
        self.inner = {"bottom": self.bottom.t, "top": self.bottom.t + self.web.b}
        self.outer = {"bottom": 0.0, "top": self.inner["top"] + self.top.t}
        self.plate = {"top": self.top, "bottom": self.bottom}
        self.slenderness = self.web.b / self.web.t
        if self.slab:
            self.total_depth = self.inner["top"] + slab.haunch + slab.t
            self.plastic_axis, self.plastic_moment = self.plastic()

    def stress(self, moments, height, cracked):
        states = ("steel", "cracked", "cracked") if cracked else ("steel", "long", "short")
        return sum(self.states[state].stress(m, height) for state, m in zip(states, moments, strict=True))

    def deck_stress(self, moments):
        return self.states["short"].stress(moments[1] + moments[2], self.total_depth) / self.slab.n

    def is_cracked(self, moments):
        """In service."""
        slab = self.slab
        return slab and self.deck_stress(moments) > (0.48 * math.sqrt(slab.fc) if slab.bars >= 0.01 else 0.0)

    def in_service(self, moments):
        """Whether the deck is cracked, and whether the top of the web is compressed."""
        cracked = self.is_cracked(moments)
        return cracked, self.stress(moments, self.bottom.t + self.web.b, cracked) < 0

    def plastic(self):
        """The height at which the forces balance, by halving, and M_p."""
        layers = [
            (0.0, self.bottom.t, self.bottom.b * self.bottom.fy, 1),
            (self.bottom.t, self.inner["top"], self.web.t * self.web.fy, 1),
            (self.inner["top"], self.outer["top"], self.top.b * self.top.fy, 1),
            (self.total_depth - self.slab.t, self.total_depth, 0.85 * self.slab.fc * self.width, 0),
        ]
        low, high = 0.0, self.total_depth
        for _ in range(60):
            axis, pull, moment = (low + high) / 2, 0.0, 0.0
            for start, end, force, takes_tension in layers:
                split = min(max(axis, start), end)
                tension, compression = force * (split - start) * takes_tension, force * (end - split)
                pull += tension - compression
                moment += tension * (axis - (start + split) / 2) + compression * ((split + end) / 2 - axis)
            low, high = (low, axis) if pull > 0 else (axis, high)
        return axis, moment

    def is_compact(self):
        compressed = max(self.inner["top"] - self.plastic_axis, 0.0)
        mild = max(self.top.fy, self.bottom.fy) <= 70
        return mild and self.slenderness <= 150 and 2 * compressed / self.web.t <= 3.76 * math.sqrt(E / self.top.fy)

    def yield_moment(self, first, second):
        added = []
        for flange, sign in (("bottom", 1), ("top", -1)):
            per_moment = sign * self.states["short"].stress(1.0, self.outer[flange])
            if per_moment > 0:
                dead = sign * self.stress((first, second, 0.0), self.outer[flange], cracked=False)
                added.append((self.plate[flange].fy - dead) / per_moment)
        return first + second + min(added)

    def compact_strength(self, moments, continuous):
        share = (self.total_depth - self.plastic_axis) / self.total_depth
        strength = self.plastic_moment * (1.0 if share <= 0.1 else 1.07 - 0.7 * share)
        return min(strength, 1.3 * self.hybrid("short") * self.yield_moment(*moments[:2])) if continuous else strength

    def hybrid(self, state):
        reach = {flange: abs(height - self.states[state].axis) for flange, height in self.inner.items()}
        flange = max(reach, key=reach.get)
        bars = self.states[state].area - self.states["steel"].area if (state, flange) == ("cracked", "top") else 0.0
        beta = 2 * reach[flange] * self.web.t / (self.plate[flange].area + bars)
        rho = min(self.web.fy / self.plate[flange].fy, 1.0)
        return (12 + beta * (3 * rho - rho**3)) / (12 + 2 * beta)

    def compressed(self, flange, state):
        """D_c from a section's own axis."""
        axis = self.states[state].axis
        return max(self.inner["top"] - axis if flange == "top" else axis - self.inner["bottom"], 0.0)

    def compressed_by(self, flange, stresses):
        """D_c from the flanges' summed stresses."""
        mine, other = stresses[flange], stresses["top" if flange == "bottom" else "bottom"]
        if other <= 0:
            return self.web.b
        return max(self.outer["top"] * -mine / (other - mine) - self.plate[flange].t, 0.0)

    def slender_limit(self, flange, depth):
        ratio = 2 * depth * self.web.t / self.plate[flange].area
        return min(max(3.1 + 5 / max(ratio, 1e-9), 4.6), 5.7) * math.sqrt(E / self.plate[flange].fy)

    def shedding(self, flange, depth):
        ratio = 2 * depth * self.web.t / self.plate[flange].area
        return min(1 - ratio * (2 * depth / self.web.t - self.slender_limit(flange, depth)) / (1200 + 300 * ratio), 1)

    def bend_buckling(self, flange, depth, hybrid):
        k = 7.2 if depth >= self.web.b else 9 / max(depth / self.web.b, 1e-9) ** 2
        return min(0.9 * E * k / self.slenderness**2, hybrid * self.plate[flange].fy, self.web.fy / 0.7)

    def shear(self, length, is_end):
        """V_cr, V_n, and whether the panel is an inner, stiffened one."""
        a, plastic = length / self.web.b, 0.58 * self.web.fy * self.web.area
        stiffened = a <= (1.5 if is_end else 3.0)
        x = self.slenderness / math.sqrt(E * (5 + 5 / a**2 if stiffened else 5) / self.web.fy)
        c = 1.0 if x <= 1.12 else 1.12 / x if x <= 1.4 else 1.57 / x**2
        if is_end or not stiffened:
            return c * plastic, c * plastic, False
        light = 2 * self.web.area / (self.top.area + self.bottom.area) > 2.5
        return c * plastic, plastic * (c + 0.87 * (1 - c) / (math.hypot(1, a) + a * light)), True


class Strut(NamedTuple):
    """A compression flange: F_nc for local and for lateral buckling, F_e, L_p and R_b."""

    local: float
    lateral: float
    euler: float
    compact_length: float
    shedding: float


@cache
def strut(cut, flange, state, length, gradient):
    """The `state` "wet" is the bare steel with R_b = 1."""
    plate, section = cut.plate[flange], "steel" if state == "wet" else state
    depth, hybrid = cut.compressed(flange, section), cut.hybrid(section)
    shedding = 1.0 if state == "wet" else cut.shedding(flange, depth)
    full = shedding * hybrid * plate.fy

    residual = max(min(0.7 * plate.fy, cut.web.fy), 0.5 * plate.fy)
    stocky, slender = 0.38 * math.sqrt(E / plate.fy), 0.56 * math.sqrt(E / residual)
    past = max(plate.b / (2 * plate.t) - stocky, 0.0) / (slender - stocky)
    local = full * (1 - (1 - residual / (hybrid * plate.fy)) * past)

    radius = plate.b / math.sqrt(12 * (1 + depth * cut.web.t / (3 * plate.area)))
    short, long = 1.1 * radius * math.sqrt(E / plate.fy), math.pi * radius * math.sqrt(E / (0.5 * plate.fy))
    euler = gradient * shedding * math.pi**2 * E / (length / radius) ** 2
    inelastic = gradient * full * (1 - (1 - 0.5 / hybrid) * (length - short) / (long - short))
    lateral = full if length <= short else min(inelastic if length <= long else euler, full)
    return Strut(local, lateral, euler, short, shedding)


def worse(factors, effect, sign):
    return np.where(sign * effect > 0, factors[0], factors[1]) * effect


class Girder:
    """In one position."""

    def __init__(self, plan, position):
        self.plan, self.forces = plan, Forces(plan, position)
        self.x = self.forces.x
        cuts = [Cut(piece, plan.slab, self.forces.width) for piece in plan.pieces]
        self.cuts = [cuts[i] for i in self.forces.piece]
        self.dead = {effect: self.forces.dead(effect) for effect in ("moment", "shear")}
        self.live = {key: self.forces.live(*key) for key in product(("moment", "shear"), (1, -1))}
        self.bearings = {*plan.supports, *(load.start for load in plan.loads if load.start == load.end)}
        self.plates = sorted({*plan.braces, *plan.stiffeners, *self.bearings})

    def between(self, start, end):
        return np.flatnonzero((start < self.forces.at) & (self.forces.at < end))

    def factored(self, effect, sign, dc, dw, ll):
        """A row for each station: on the steel, on the 3n section, and on the n section."""
        first, second, surfacing = self.dead[effect]
        lasting = worse(dc, second, sign) + worse(dw, surfacing, sign)
        return np.transpose([worse(dc, first, sign), lasting, ll * self.live[effect, sign][0]])

    def gradient(self, flange, moments, opposite, start, end, held):
        """C_b, and the sections whose lateral buckling counts, from the envelope that compresses the flange.

        The `opposite` envelope shows whether the moment can reverse.
        """
        rows, length = self.between(start, end), end - start
        sections = list(dict.fromkeys(self.cuts[i] for i in rows))
        steps = [x for x in self.plan.cuts if start < x < end]
        pressing = moments[rows] * (1 if flange == "top" else -1)
        if pressing[-1] < pressing[0]:
            sections, steps = sections[::-1], [start + end - x for x in steps[::-1]]
        while steps and steps[0] - start <= 0.2 * length + 1e-9:
            ratios = [sections[0].plate[f].t * sections[0].plate[f].b ** 3 for f in ("top", "bottom")]
            ratios = np.divide(ratios, [p.t * p.b**3 for p in (sections[1].top, sections[1].bottom)])
            if min(ratios.min(), 1 / ratios.max()) < 0.5:
                break
            sections, steps = sections[1:], steps[1:]
        unequal = any(cut.top[:2] != cut.bottom[:2] for cut in sections)
        reverses = (opposite[rows] * (1 if flange == "top" else -1)).min() < -1e-3
        if steps or (unequal and not held and reverses):
            return 1.0, sections
        a, b, c = np.abs(np.interp(np.linspace(start, end, 5)[1:4], self.x[rows], pressing))
        peak = np.abs(pressing).max()
        return max(12.5 * peak / (2.5 * peak + 3 * a + 4 * b + 3 * c), 1.0), sections

    def bending(self):
        composite, held = self.plan.composite, self.plan.held or self.plan.composite
        for factors, sign in product(STRENGTH.values(), (1, -1)):
            moments, way = self.factored("moment", sign, *factors), WAY[sign]
            opposite = self.factored("moment", -sign, *factors).sum(axis=1)
            flange, other = ("top", "bottom")[::sign]
            pressed = np.zeros(len(self.x))
            for i, (x, cut, m) in enumerate(zip(self.x, self.cuts, moments.tolist(), strict=True)):
                cracked = m[1] + m[2] < 0
                stresses = {f: cut.stress(m, height, cracked) for f, height in cut.outer.items()}
                if composite and sign > 0:
                    if sum(m) > 0:
                        yield from ((u, x, f"{what} in {way}") for u, what in self.sagging(cut, m, stresses))
                    continue
                pressed[i], hybrid = -stresses[flange], cut.hybrid("cracked")
                yield stresses[other] / (hybrid * cut.plate[other].fy), x, f"yielding of the {other} flange in {way}"
                if flange == "top" and held:
                    yield pressed[i] / (hybrid * cut.top.fy), x, f"yielding of the top flange in {way}"
                else:
                    local = strut(cut, flange, "cracked", 1.0, 1.0).local
                    yield pressed[i] / local, x, f"local buckling of the flange in {way}"
            for start, end in pairwise(self.plan.braces) if flange == "bottom" or not held else ():
                if (stress := pressed[self.between(start, end)].max()) > 0:
                    gradient, sections = self.gradient(flange, moments.sum(axis=1), opposite, start, end, held)
                    strength = min(strut(cut, flange, "cracked", end - start, gradient).lateral for cut in sections)
                    yield stress / strength, start, f"lateral-torsional buckling in {way}"

    def sagging(self, cut, moments, stresses):
        if cut.is_compact():
            yield sum(moments) / cut.compact_strength(moments, len(self.plan.spans) > 1), "compact composite section"
            return
        hybrid = cut.hybrid("short")
        yield -stresses["top"] / (hybrid * cut.top.fy), "yielding of the top flange"
        yield stresses["bottom"] / (hybrid * cut.bottom.fy), "yielding of the bottom flange"
        yield -cut.deck_stress(moments) / (0.6 * cut.slab.fc), "the deck of a noncompact section"

    def ductility(self):
        moments = self.factored("moment", 1, *STRENGTH["Strength I"]).sum(axis=1)
        for x, cut, moment in zip(self.x, self.cuts, moments, strict=True):
            if cut.slab and moment > 1e-3:
                yield (1 - cut.plastic_axis / cut.total_depth) / 0.42, x, "depth of the plastic axis in sagging"

    def service(self):
        share = 0.95 if self.plan.composite else 0.8
        for sign in (1, -1):
            moments = self.factored("moment", sign, (1, 1), (1, 1), 1.3)
            stations = list(zip(self.x, self.cuts, moments, strict=True))
            for (x, cut, m), (next_x, next_cut, next_m) in pairwise(stations[:]):
                if sign < 0 and cut is next_cut and cut.in_service(m) != cut.in_service(next_m):
                    stations += [(x + k * (next_x - x), cut, m + k * (next_m - m)) for k in np.linspace(0, 1, 50)]
            for x, cut, m in stations:
                cracked = cut.is_cracked(m)
                stresses = {f: cut.stress(m, height, cracked) for f, height in cut.outer.items()}
                hybrid = cut.hybrid("cracked" if sign < 0 else "short")
                for flange, stress in stresses.items():
                    way = WAY[1 if (stress < 0) == (flange == "top") else -1]
                    yield abs(stress) / (share * hybrid * cut.plate[flange].fy), x, f"{flange} flange in {way}"
                    if stress < 0 and not (flange == "top" and cut.slab):
                        depth = cut.compressed_by(flange, stresses)
                        depth = max(depth, cut.compressed(flange, "cracked")) if cracked else depth
                        buckling = cut.bend_buckling(flange, depth, hybrid)
                        yield -stress / buckling, x, f"bend-buckling of the web in {way}"

    def deck_reinforcement(self):
        for x, cut, m in zip(self.x, self.cuts, self.factored("moment", -1, (1, 1), (1, 1), 1.3), strict=True):
            if cut.slab and cut.slab.bars < 0.01:
                yield cut.deck_stress(m) / (0.9 * 0.24 * math.sqrt(cut.slab.fc)), x, "the deck's tension in hogging"

    def panels(self):
        """Each one's start and stations, and `Cut.shear` for each section in it."""
        for start, end in pairwise(self.plates):
            rows, is_end = self.between(start, end), start == 0 or end == self.plates[-1]
            yield start, rows, [cut.shear(end - start, is_end) for cut in {self.cuts[i] for i in rows}]

    def shears(self):
        cases = product(STRENGTH.values(), (1, -1))
        return np.max([sign * self.factored("shear", sign, *factors).sum(axis=1) for factors, sign in cases], axis=0)

    def shear(self):
        shears = self.shears()
        for start, rows, strengths in self.panels():
            yield shears[rows].max() / min(strength for _, strength, _ in strengths), start, "shear"

    def stiffener_rigidity(self):
        """Of each pair inside the girder, for each section of the two panels beside it."""
        shears = self.shears()
        for before, x, after in zip(self.plates, self.plates[1:], self.plates[2:], strict=False):
            plate = BEARING if x in self.bearings else STIFFENER
            buckling = min(0.31 * E / (plate.b / plate.t) ** 2, plate.fy)
            for start, end in ((before, x), (x, after)):
                rows, shorter = self.between(start, end), min(x - before, after - x)
                for cut in {self.cuts[i] for i in rows}:
                    (depth, web, fy), shear = cut.web, shears[rows].max()
                    first = min(shorter, depth) * web**3 * max(2.5 / (shorter / depth) ** 2 - 2, 0.5)
                    second = depth**4 * max(fy / buckling, 1) ** 1.3 / 40 * (fy / E) ** 1.5
                    critical, nominal, _ = cut.shear(end - start, start == 0 or end == self.plates[-1])
                    share = (
                        0 if shear <= critical else 1 if shear >= nominal else (shear - critical) / (nominal - critical)
                    )
                    needed = second if second <= first else first + (second - first) * share
                    yield needed / (plate.t * ((2 * plate.b + web) ** 3 - web**3) / 12), x, "transverse stiffener"

    def bearing_stiffener(self):
        """At the supports. The weakest steel that meets there is taken for all."""
        first, second, surfacing = self.forces.dead("reaction")
        cases = [
            sign * (worse(dc, first, sign) + worse(dc, second, sign) + worse(dw, surfacing, sign))
            + sign * ll * self.forces.live("reaction", sign)[0]
            for (dc, dw, ll), sign in product(STRENGTH.values(), (1, -1))
        ]
        width, thickness, _ = BEARING
        for x, force in zip(self.plan.supports, np.max(cases, axis=0), strict=True):
            for cut in {self.cuts[i] for i in np.flatnonzero(self.x == x)}:
                web, fy = cut.web.t, min(BEARING.fy, cut.top.fy, cut.web.fy, cut.bottom.fy)
                area = 2 * width * thickness + 18 * web**2
                inertia = thickness * ((2 * width + web) ** 3 - web**3) / 12 + 18 * web**4 / 12
                squash, euler = fy * area, math.pi**2 * E * inertia / (0.75 * cut.web.b) ** 2
                nominal = 0.658 ** (squash / euler) * squash if euler >= 0.44 * squash else 0.877 * euler
                yield force / (0.95 * nominal), x, "bearing stiffener as a column"
                yield force / (1.4 * 2 * (width - 1.5) * thickness * fy), x, "bearing of the fitted ends"

    def stud_pitch(self):
        """The least pitch of 7/8 in studs over the greatest, with up to three in a row."""
        if not self.plan.composite:
            return
        slab, supports, area = self.plan.slab, self.plan.supports, math.pi * 0.875**2 / 4
        steel = max(sum(plate.area * plate.fy for plate in piece[1:]) for piece in self.plan.pieces)
        concrete = slab.fc * self.forces.width * slab.t
        for start, end in pairwise(supports):
            rows = self.between(start, end)
            whole = [i for i in rows if self.x[i] % 12 == 0 and self.forces.side[i] > 0]
            peak = self.live["moment", 1][0][whole].argmax()
            near = whole[peak - 1 : peak + 2]
            curve, slope, _ = np.polyfit(self.x[near], self.live["moment", 1][0][near], 2)
            crest = -slope / (2 * curve)
            for i in rows:
                x, cut = self.x[i], self.cuts[i]
                count, support = min((cut.top.b - 2 - 0.875) // 3.5 + 1, 3), start if x <= crest else end
                force = min(0.85 * concrete, steel) + (support in supports[1:-1]) * min(0.45 * concrete, steel)
                pitch = min(count * 0.7 * area * 60 * abs(crest - support) / force, 48.0)
                short = cut.states["short"]
                first_moment = self.forces.width * slab.t / slab.n * (cut.total_depth - slab.t / 2 - short.axis)
                flow = (self.live["shear", 1][1][i] - self.live["shear", -1][1][i]) * first_moment / short.inertia
                stress = max(7.0 / 1.75, (1040e8 / self.cycles(i)) ** 0.2 / 0.8)
                yield 3.5 / min(pitch, count * area * stress / flow), x, "pitch of the studs"

    def cycles(self, i):
        reach = 0.1 * self.plan.spans[self.forces.span[i]] + 1e-9
        near = any(abs(self.x[i] - pier) <= reach for pier in self.plan.supports[1:-1])
        return 365 * 75 * (1.5 if near else 1.0) * (self.plan.adtt or math.inf)

    def web_shear_fatigue(self):
        shears = np.max([abs(sum(self.dead["shear"]) + 1.75 * self.live["shear", s][1]) for s in (1, -1)], axis=0)
        for start, rows, strengths in self.panels():
            if strengths[0][2]:
                yield (
                    shears[rows].max() / min(buckling for buckling, _, _ in strengths),
                    start,
                    "stiffened interior panels",
                )

    def construction(self):
        forces = self.forces
        for sign in (1, -1):
            building = forces.building("shear", sign)
            for dead, (dc, cl) in product(forces.poured("shear"), CONSTRUCTION):
                shears = sign * (dc * dead + cl * building)
                for start, rows, strengths in self.panels():
                    strength = min(buckling for buckling, _, _ in strengths)
                    yield shears[rows].max() / strength, start, "shear buckling of the web"
            if sign < 0 and len(self.plan.spans) == 1:
                continue
            building = forces.building("moment", sign), forces.building("moment", -sign)
            for dead, (dc, cl) in product(forces.poured("moment"), CONSTRUCTION):
                for start, end in pairwise(self.plan.braces):
                    twist = self.bracket_moment(dc, cl, end - start)
                    moments, opposite = (dc * dead + cl * one for one in building)
                    for ratio, x, what in self.wet_segment(moments, opposite, sign, twist, start, end):
                        yield ratio, x, f"{what} in {WAY[sign]}"

    def bracket_moment(self, dc, cl, length):
        if not (self.plan.brackets and self.forces.position == "exterior"):
            return 0.0
        dead, walkway, machine = self.plan.brackets
        slope = self.plan.overhang / self.plan.pieces[0].web.b
        return slope * ((dc * dead + cl * walkway) * length**2 / 12 + cl * machine * length / 8)

    def wet_segment(self, moments, opposite, sign, twist, start, end):
        flange, other = ("top", "bottom")[::sign]
        rows, length = self.between(start, end), end - start
        stresses = {
            f: [way * self.cuts[i].states["steel"].stress(moments[i], self.cuts[i].outer[f]) for i in rows]
            for f, way in ((flange, -1), (other, 1))
        }
        peak = max(*stresses[flange], 1e-9)
        gradient, sections = self.gradient(flange, moments, opposite, start, end, held=False)
        struts = [(cut.plate[flange].fy, strut(cut, flange, "wet", length, gradient)) for cut in sections]
        lateral, amplifier = min(one.lateral for _, one in struts), 1.0
        for fy, one in struts:
            if twist and length > 1.1 * one.compact_length * math.sqrt(gradient * fy / peak):
                amplifier = max(amplifier, 0.85 / (1 - peak / one.euler) if peak < one.euler else math.inf)
        for i, pressed, pulled in zip(rows, stresses[flange], stresses[other], strict=True):
            x, cut = self.x[i], self.cuts[i]
            hybrid, depth = cut.hybrid("steel"), cut.compressed(flange, "steel")
            sideways = {f: 6 * twist / (plate.t * plate.b**2) for f, plate in cut.plate.items()}
            sideways[flange] *= amplifier
            for f, stress in ((flange, pressed), (other, pulled)):
                yield (stress + sideways[f]) / (hybrid * cut.plate[f].fy), x, f"yielding of the {f} flange"
                yield sideways[f] / (0.6 * cut.plate[f].fy), x, f"lateral bending of the {f} flange"
            local = strut(cut, flange, "wet", 1.0, 1.0).local
            yield (pressed + sideways[flange] / 3) / local, x, "local buckling of the flange"
            yield (peak + sideways[flange] / 3) / lateral, x, "lateral-torsional buckling"
            if 2 * depth / cut.web.t > cut.slender_limit(flange, depth):
                yield pressed / cut.bend_buckling(flange, depth, hybrid), x, "bend-buckling of the web"

    def details(self, x, cut):
        """The category, height and name of each at a station."""
        for flange in ("top", "bottom"):
            yield "B", cut.inner[flange], f"web-to-flange weld, {flange} flange"
            if x in self.plates:
                yield "C'", cut.inner[flange], f"weld of a stiffener or connection plate, {flange} flange"
            if any(x == a.to and getattr(a, flange) != getattr(b, flange) for a, b in pairwise(self.plan.pieces)):
                yield "B", cut.outer[flange], f"ground butt weld, {flange} flange"
        if cut.slab:
            yield "C", cut.outer["top"], "flange under studs, top flange"

    def detail_fatigue(self):
        plan, (first, second, surfacing) = self.plan, self.dead["moment"]
        hogged = "short" if plan.composite and plan.slab.bars >= 0.01 else "cracked"
        for i, (x, cut) in enumerate(zip(self.x, self.cuts, strict=True)):
            for category, height, name in self.details(x, cut):
                swing = (
                    cut.states["short"].stress(self.live["moment", 1][1][i], height),
                    cut.states[hogged].stress(self.live["moment", -1][1][i], height),
                    0.0,
                )
                dead = max(
                    cut.stress((first[i], lasting, 0.0), height, hogged == "cracked" and lasting < 0)
                    for lasting in (second[i], second[i] + surfacing[i])
                )
                if dead + 1.75 * max(swing) < 0:
                    continue
                constant, threshold = CATEGORIES[category]
                stress = max(swing) - min(swing)
                ratio = 1.75 * stress / threshold
                if plan.adtt:
                    ratio = min(ratio, 0.8 * stress / (constant / self.cycles(i)) ** (1 / 3))
                yield ratio, x, f"category {category}, {name}"

    def deflection(self):
        for sag, span, start in zip(self.forces.deflections(), self.plan.spans, self.plan.supports, strict=False):
            yield sag / (span / self.plan.deflection_limit), start, "by virtual work with shear"

    def reactions(self):
        """A row for each support: dead, surfacing, and the greatest and least of the traffic."""
        first, second, surfacing = self.forces.dead("reaction")
        return np.transpose([first + second, surfacing, *(self.forces.live("reaction", sign)[0] for sign in (1, -1))])


CHECKS = (
    "bending",
    "shear",
    "service",
    "construction",
    "ductility",
    "detail_fatigue",
    "web_shear_fatigue",
    "deflection",
    "deck_reinforcement",
    "stiffener_rigidity",
    "bearing_stiffener",
    "stud_pitch",
)


def utilisations(girders):
    """By each check's name and what it is: the worst utilisation in these girders, and where."""
    found = {}
    for girder, name in product(girders, CHECKS):
        for ratio, x, what in getattr(girder, name)():
            found[name, what] = max(found.get((name, what), (0.0, 0.0)), (float(ratio), float(x)))
    return found
