"""Eurocode 3 for one girder, in N and mm, one station at a time. It imports nothing of pgstudy.

It leaves out lateral-torsional buckling, and shear lag: flanges must be narrow beside their spans.
"""

from collections import defaultdict
from functools import cache
from itertools import combinations, pairwise
from math import hypot, pi, sqrt
from typing import NamedTuple

import numpy as np
from eurocode.longhand_forces import HAIR, Forces, elastic
from scipy.optimize import brentq

E, ROOT3, ETA = 210_000.0, sqrt(3), 1.2
GRADES = {
    "S235": ((235, 225, 215, 215, 215, 195), 360, 0.8),
    "S275": ((275, 265, 255, 245, 235, 225), 410, 0.85),
    "S355": ((355, 345, 335, 325, 315, 295), 470, 0.9),
    "S420": ((420, 400, 390, 370, 360, 340), 520, 1.0),
    "S460": ((460, 440, 430, 410, 400, 380), 540, 1.0),
}
USES = {
    "building": (1.5, 1.0, (1.0, 1.0), (0.9, 0.9)),
    "road": (1.35, 1.1, (0.75, 0.4), (0.75, 0.4)),
    "rail": (1.45, 1.1, (0.8, 0.8), (0.8, 0.8)),
    "crane": (1.35, 1.0, (1.0, 1.0), (0.9, 0.9)),
}
"""γ_Q, γ_M1, and ψ_0 and ψ_1 for other live loads and for lanes."""


def yield_stress(grade, t):
    return GRADES[grade][0][sum(t > limit for limit in (16, 40, 63, 80, 100))]


def eps(fy):
    return sqrt(235 / fy)


def chi(slenderness, alpha):
    phi = (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2
    return min(1 / (phi + sqrt(phi**2 - slenderness**2)), 1.0)


def k_sigma(psi):
    if psi > 0:
        return 8.2 / (1.05 + psi)
    if abs(psi + 1) < 1e-9:
        return 23.9
    return 7.81 - 6.29 * psi + 9.78 * psi**2 if psi > -1 else 5.98 * (1 - max(psi, -3)) ** 2


def k_tau(a, h):
    return 5.34 + 4 * (h / a) ** 2 if a >= h else 4 + 5.34 * (h / a) ** 2


def stress_ratio(piece):
    axis = elastic(piece.blocks())[0]
    return -axis / max(piece.web.b - axis, 1e-6)


def plastic(blocks):
    """The plastic axis and moment."""

    def force(y):
        return sum(b * fy * (hi + lo - 2 * min(max(y, lo), hi)) for b, lo, hi, fy in blocks)

    y = brentq(force, blocks[-1][1], blocks[0][2], xtol=1e-10)
    return y, sum(b * fy * ((hi - y) * abs(hi - y) - (lo - y) * abs(lo - y)) / 2 for b, lo, hi, fy in blocks)


def first_yield(blocks):
    """By fibres: the moment at which a flange's face yields, while the web's stress is capped."""
    (_, _, top, f_top), (_, bottom, _, f_bottom) = blocks[0], blocks[-1]
    fibres = [(b * (hi - lo) / 400, lo + (hi - lo) * (k + 0.5) / 400, f) for b, lo, hi, f in blocks for k in range(400)]
    area, y, fy = np.array(fibres).T

    def stresses(axis):
        return np.clip(min(f_top / (top - axis), f_bottom / (axis - bottom)) * (y - axis), -fy, fy)

    axis = brentq(lambda axis: stresses(axis) @ area, bottom + 1e-6, top - 1e-6)
    return stresses(axis) @ (area * y)


class Bent(NamedTuple):
    section_class: int
    resistance: float
    elastic: float
    plastic: float
    flanges: float
    top_area: float


@cache
def bent(piece, panel=None):
    """With the top flange compressed. In a short `panel`, the web buckles like a column."""
    top, web, bottom = piece
    h, e_web = web.b, eps(max(web.fy, top.fy))
    outstand, beta = (top.b - web.t) / 2 / top.t / eps(top.fy), h / web.t / e_web
    alpha, psi = min(max(1 - plastic(piece.blocks())[0] / h, 1e-9), 1.0), stress_ratio(piece)
    limits = [36 / alpha, 41.5 / alpha] if alpha <= 0.5 + 1e-9 else [396 / (13 * alpha - 1), 456 / (13 * alpha - 1)]
    limits.append(62 * (1 - psi) * sqrt(-psi) if psi <= -1 + 1e-9 else 42 / (0.67 + 0.33 * psi))
    section_class = max(
        next((number for number, limit in enumerate(row, 1) if value <= limit + 1e-7), 4)
        for value, row in ((outstand, (9, 10, 14)), (beta, limits))
    )
    if section_class == 4 and (slender := outstand / (28.4 * sqrt(0.43))) > 0.748:
        top = top._replace(b=web.t + (top.b - web.t) * min((slender - 0.188) / slender**2, 1.0))
    piece = piece._replace(top=top)
    blocks, psi = piece.blocks(), stress_ratio(piece)
    if section_class == 4:
        k, rho = k_sigma(psi), 1.0
        if (slender := beta / (28.4 * sqrt(k))) > 0.5 + sqrt(0.085 - 0.055 * max(psi, -3)):
            rho = min((slender - 0.055 * (3 + max(psi, -3))) / slender**2, 1.0)
        if panel:
            xi = min(max(k * (panel / h) ** 2 - 1, 0), 1)
            column = chi(sqrt(235 / e_web**2 / (190_000 * (web.t / panel) ** 2)), 0.21)
            rho = min((rho - column) * xi * (2 - xi) + column, rho)
        compressed, share = (h / (1 - psi), 0.4) if psi < 0 else (h, 2 / (5 - psi))
        upper, lower = h - share * rho * compressed, h - compressed + (1 - share) * rho * compressed
        blocks[1:2] = [(web.t, upper, h, web.fy), (web.t, 0.0, lower, web.fy)]
    m_el, m_pl = first_yield(blocks), plastic(piece.blocks())[1]
    m_f = min(top.area * top.fy, bottom.area * bottom.fy) * (h + (top.t + bottom.t) / 2)
    return Bent(section_class, m_pl if section_class <= 2 else m_el, m_el, m_pl, m_f, top.area)


class Shear(NamedTuple):
    buckles: bool
    slenderness: float
    web: float
    plastic: float


def web_shear(web, a, rigid, gamma):
    k, v_y = k_tau(a, web.b), web.fy * web.area / ROOT3
    slender = web.b / (37.4 * web.t * eps(web.fy) * sqrt(k))
    share = 1.37 / (0.7 + slender) if rigid and slender >= 1.08 else min(ETA, 0.83 / slender)
    return Shear(web.b / web.t > 31 * eps(web.fy) * sqrt(k) / ETA, slender, share * v_y / gamma, ETA * v_y)


def flange_shear(piece, a, sign, moment, gamma):
    top, web, bottom = piece = piece.turned(sign)
    options = []
    for flange, area in ((top, bent(piece).top_area), (bottom, bottom.area)):
        term = min(flange.b, web.t + 30 * eps(flange.fy) * flange.t) * flange.t**2 * flange.fy
        options.append((round(area * flange.fy, 3), term))
    term = min(options)[1]
    c = a * (0.25 + 1.6 * term / (web.t * web.b**2 * web.fy))
    return term / (c * gamma) * max(1 - (moment / bent(piece).flanges) ** 2, 0.0)


def patch(piece, a, bearing, gamma):
    top, web, _ = piece
    critical, found = 0.9 * (6 + 2 * (web.b / a) ** 2) * E * web.t**3 / web.b, []
    for m_2 in (0.0, 0.02 * (web.b / top.t) ** 2):
        length = min(min(bearing, web.b) + 2 * top.t * (1 + sqrt(top.fy * top.b / (web.fy * web.t) + m_2)), a)
        slender = sqrt(length * web.t * web.fy / critical)
        if (slender > 0.5) == (m_2 > 0):
            found.append(web.fy * min(0.5 / slender, 1.0) * length * web.t / gamma)
    return min(found)


def spread(piece, vehicle):
    """l_eff."""
    top, web, _ = piece
    if vehicle.rail is None:
        return vehicle.bearing + 2 * top.t
    height, foot, inertia = vehicle.rail
    return 3.25 * ((inertia + min(foot + height + top.t, top.b) * top.t**3 / 12) / web.t) ** (1 / 3)


def column(web, plate, left, right):
    """A pair with so much web on each side: its area, I, f_y and N_b,Rk."""
    most = 15 * eps(web.fy) * web.t
    strip, fy = min(left, most) + min(right, most), min(plate.fy, web.fy)
    area = 2 * plate.area + (strip + plate.t) * web.t
    inertia = (plate.t * (2 * plate.b + web.t) ** 3 + strip * web.t**3) / 12
    return area, inertia, fy, area * fy * chi(sqrt(area * fy * (0.75 * web.b) ** 2 / (pi**2 * E * inertia)), 0.49)


def weld_strength(piece):
    rows = [next(row for name, row in GRADES.items() if yield_stress(name, flat.t) == flat.fy) for flat in piece]
    return min(f_u / (ROOT3 * beta * 1.25) for _, f_u, beta in rows)


def size(pair):
    return max(pair[0], -pair[1])


def signed(pair):
    """(sign, magnitude) of each moment that can act."""
    return [(sign, value) for sign, value in ((1, pair[0]), (-1, -pair[1])) if value > 0]


def mises(piece, along, across, shear):
    """Over the limit. Along the girder, a hybrid's web may follow its flange beyond its own yield."""
    along *= piece.web.fy / max(piece.web.fy, piece.top.fy)
    return sqrt(along**2 + across**2 - along * across + 3 * shear**2) / piece.web.fy


class Longhand:
    """`found` holds the greatest utilisation of each check."""

    def __init__(self, plan):
        self.plan, self.forces, self.found = plan, Forces(plan), defaultdict(float)
        gamma_q, self.gamma, psi_0, self.psi_1 = USES[plan.use]
        self.h, self.x = plan.pieces[0].web.b, self.forces.x.tolist()
        self.sections = [plan.pieces[index] for index in self.forces.piece]
        self.gross = {piece: elastic(piece.blocks()) for one in plan.pieces for piece in (one, one.turned(-1))}
        self.wheels = [one for one in plan.vehicles if one.bearing is not None or one.rail]
        self.bare = sorted((load for load in plan.fixed if load.bearing is not None), key=lambda load: load.start)
        self.places = sorted(plan.stiffeners)
        self.panels = [
            (start, end, np.flatnonzero((self.forces.at > start) & (self.forces.at < end)).tolist())
            for start, end in pairwise(self.places)
        ]
        self.signs = (1, -1)[: len(plan.supports) - 1]
        cases = [(1.35, gamma_q, gamma_q), (1.0, gamma_q, gamma_q)]
        if plan.two_equations:
            cases[:1] = [(1.35, gamma_q * psi_0[0], gamma_q * psi_0[1]), (0.85 * 1.35, gamma_q, gamma_q)]
        self.proportions()
        for dead, live, lane in cases:
            self.factors = {"dead": dead, "live": live, "fatigue": 0.0}
            self.m, self.v, self.reactions = self.forces.under(dead, live, lane)
            for panel in self.panels:
                self.strength(*panel)
                self.patches(*panel)
            self.stiffeners()
        if plan.use != "building":
            self.service()
            self.breathing()
        if plan.cycles:
            self.fatigue()

    def note(self, name, value):
        """An axle stands a hair from a support, and so gives a trace of moment where there is none."""
        self.found[name] = max(self.found[name], value * (value > 1e-6))

    def proportions(self):
        for piece in (piece.turned(sign) for piece in self.plan.pieces for sign in self.signs):
            k = 0.4 if bent(piece).section_class <= 2 else 0.55
            limit = k * E / piece.top.fy * sqrt(piece.web.area / bent(piece).top_area)
            self.note("flange-induced", self.h / piece.web.t / limit)
        for plate in self.plan.stiffeners.values():
            self.note("twisting", plate.b / plate.t / sqrt(E / (5.3 * plate.fy) - 0.25))

    def shear_of(self, piece, start, end):
        inner = start > 0 and end < self.plan.supports[-1]
        return web_shear(piece.web, end - start, inner or self.plan.rigid_post, self.gamma)

    def under_wheels(self, piece):
        """The force per length at the web's top."""
        return sum(self.factors[one.case] * one.weight / spread(piece, one) for one in self.wheels)

    def under_points(self, i):
        here = (load for load in self.bare if load.start == self.x[i])
        return sum(self.factors[q.case] * q.value / (q.bearing + 2 * self.sections[i].top.t) for q in here)

    def strength(self, start, end, stations):
        a, largest, row = end - start, max(size(self.v[i]) for i in stations), []
        for i in stations:
            piece, v = self.sections[i], size(self.v[i])
            web, value = self.shear_of(piece, start, end), 0.0
            for sign, m in signed(self.m[i]) or [(1, 0.0)]:
                one = bent(piece.turned(sign))
                self.note("bending", m / bent(piece.turned(sign), a if a < self.h else None).resistance)
                both = min(web.web + flange_shear(piece, a, sign, m, self.gamma), web.plastic / self.gamma)
                self.note("shear", largest / (both if web.buckles else web.plastic))
                share = v / (web.web if web.buckles else web.plastic)
                exempt = web.buckles and any(abs(self.x[i] - x) < self.h / 2 - HAIR for x in self.plan.supports)
                if share > 0.5 and m >= one.flanges and not exempt:
                    value = max(value, m / one.plastic + (1 - one.flanges / one.plastic) * (2 * share - 1) ** 2)
                elif not exempt:
                    value = value or -1.0
            row.append(value)
            if self.plan.legs:
                flow = v / self.h if largest <= web.web else max(web.plastic / self.gamma, largest) / self.h
                flow = hypot(flow, self.under_wheels(piece) + self.under_points(i))
                self.note("weld", flow / (sqrt(2) * self.plan.legs[self.forces.piece[i]] * weld_strength(piece)))
        self.note("7.1", max(row))
        # Where (7.1) starts to apply, it can fail only if shear or bending does. Any other peak must be found.
        for k, value in enumerate(row):
            beside = [row[j] for j in range(max(k - 2, 0), min(k + 3, len(row)))]
            jumps = any(load.start == self.x[stations[k]] for load in self.plan.fixed)
            if value >= max(beside) and (min(beside) >= 0 or jumps):
                self.note("7.1 peak", value)

    def loads_on_web(self, i):
        """Force and stiff bearing of each load, and of each run of loads within the girder's depth."""
        piece = self.sections[i]
        depth, wheels, points = self.h + piece.top.t + piece.bottom.t, [], []
        for one in (one for one in self.wheels if self.factors[one.case]):
            force, length = self.factors[one.case] * one.weight, max(spread(piece, one) - 2 * piece.top.t, 0.0)
            wheels.append((force, length, 0.0))
            for first, last in combinations(range(len(one.offsets)), 2):
                if (extent := one.offsets[last] - one.offsets[first]) <= depth:
                    wheels.append((force * (last - first + 1), length, extent))
        for k, first in enumerate(self.bare):
            for count, last in enumerate(self.bare[k:], 1):
                if self.x[i] in (first.start, last.start) and (extent := last.start - first.start) <= depth:
                    force = sum(self.factors[load.case] * load.value for load in self.bare[k : k + count])
                    points.append((force, (first.bearing + last.bearing) / 2, extent))
        together = [(f + g, min(s, t), e + d) for f, s, e in wheels for g, t, d in points]
        return [(force, length + extent) for force, length, extent in wheels + points + together]

    def patches(self, start, end, stations):
        for i in stations if self.wheels or self.bare else ():
            piece = self.sections[i]
            (axis, inertia), (top, web, _) = self.gross[piece], piece
            for force, bearing in self.loads_on_web(i):
                ratio = force / patch(piece, end - start, bearing, self.gamma)
                self.note("patch", ratio)
                self.note("7.2", (ratio + 0.8 * max(self.m[i][0], 0.0) / bent(piece).elastic) / 1.4)
                if self.m[i][1] < 0 and len(self.signs) > 1:
                    tau = size(self.v[i]) * top.area * (self.h + top.t / 2 - axis) / (inertia * web.t)
                    across = force / ((min(bearing, self.h) + 2 * top.t) * web.t)
                    self.note("tension flange", mises(piece, self.m[i][1] * (self.h - axis) / inertia, across, tau))

    def stiffeners(self):
        plan, h, gamma = self.plan, self.h, self.gamma
        for k, x in enumerate(self.places):
            plate, panels = plan.stiffeners[x], self.panels[max(k - 1, 0) : k + 1]
            lengths = [end - start for start, end, _ in panels]
            here = [i for _, _, stations in panels for i in stations if self.x[i] == x]
            on_it = [load for load in plan.fixed if load.start == load.end == x and load.bearing is None]
            load = sum(self.factors[one.case] * one.value for one in on_it)
            for i in here:
                piece, web = self.sections[i], self.sections[i].web
                if x in plan.supports or on_it:
                    force = size(self.reactions[plan.supports.index(x)]) if x in plan.supports else load
                    area, _, fy, strut = column(web, plate, np.inf, np.inf if len(panels) == 2 else 0.0)
                    self.note("bearing", force / min(strut / gamma, (area - 2 * 25.4 * plate.t) * fy))
                if len(panels) == 1:
                    self.note("end post", plan.rigid_post * 4 * h * web.t**2 / (0.1 * h) / (2 * plate.area))
                    continue
                _, inertia, _, strut = column(web, plate, *((a - plate.t) / 2 for a in lengths))
                sigma_m = 0.0
                for sign, m in signed(self.m[i]):
                    axis, second = self.gross[piece.turned(sign)]
                    pushed = m / second * web.t * (max(h - axis, 0.0) ** 2 - max(-axis, 0.0) ** 2) / 2
                    share = min((h / min(lengths)) ** 2 / k_sigma(stress_ratio(piece.turned(sign))), 1.0)
                    sigma_m = max(sigma_m, share * pushed / h * sum(1 / a for a in lengths))
                u = max(pi**2 * E * (plate.b + web.t / 2) * gamma / (300 * h * plate.fy), 1.0)
                self.note("straight", sigma_m / E * (h / pi) ** 4 * (1 + min(*lengths, h) / h * u) / inertia)
                start, end, stations = panels[-1] if self.forces.side[i] > 0 else panels[0]
                need = 1.5 * h**3 * web.t**3 / (end - start) ** 2 if end - start < sqrt(2) * h else 0.75 * h * web.t**3
                self.note("rigidity", need / inertia)
                critical = web.fy * web.area / (self.shear_of(piece, start, end).slenderness ** 2 * ROOT3 * gamma)
                force = max(max(size(self.v[j]) for j in stations) - critical, 0.0) + load + sigma_m * (h / pi) ** 2
                self.note("strut", force * gamma / strut)

    def service(self):
        self.factors = {"dead": 1.0, "live": 1.0, "fatigue": 0.0}
        (m, v, _), frequent = self.forces.under(1.0, 1.0, 1.0), self.forces.under(1.0, *self.psi_1)[0]
        for i, piece in enumerate(self.sections):
            tau, local = size(v[i]) / piece.web.area, (self.under_wheels(piece) + self.under_points(i)) / piece.web.t
            self.note("service", tau * ROOT3 / piece.web.fy)
            for sign, across in ((1, local), (-1, 0.0)):
                turned = piece.turned(sign)
                axis, inertia = self.gross[turned]
                face = (self.h + turned.top.t - axis) / inertia / turned.top.fy
                self.note("service", size(m[i]) * face)
                self.note("range", (frequent[i][0] - frequent[i][1]) * face / 1.5)
                for moment in m[i]:
                    along = sign * moment * (self.h - axis) / inertia
                    self.note("service", mises(turned, along, across, tau + 0.2 * across))

    def breathing(self):
        (m, v, _), h, use = self.forces.under(1.0, *self.psi_1), self.h, self.plan.use
        for start, end, stations in self.panels:
            span = max(np.diff(self.plan.supports)[self.forces.span[stations[0]]] / 1000, 20)
            limit = {"road": min(30 + 4 * span, 300), "rail": min(55 + 3.3 * span, 250), "crane": 120 - 1e-6}[use]
            inset = min(0.4 * (end - start), h / 2) - HAIR
            for i in (i for i in stations if start + inset <= self.x[i] <= end - inset):
                piece = self.sections[i]
                euler, beta = 190_000 * (piece.web.t / h) ** 2, h / piece.web.t
                tau = size(v[i]) / piece.web.area / (k_tau(end - start, h) * euler)
                for sign, moment in signed(m[i]):
                    axis, inertia = self.gross[piece.turned(sign)]
                    sigma = moment * max(h - axis, 0) / inertia / (k_sigma(stress_ratio(piece.turned(sign))) * euler)
                    value = hypot(sigma, 1.1 * tau) / 1.1
                    self.note("breathing", min(value, beta / limit) if beta <= limit else value)

    def damage_factor(self, i, in_shear):
        supports, k = self.plan.supports, self.forces.span[i]
        spans, share = np.diff(supports) / 1000, (self.forces.at[i] - supports[k]) / (supports[k + 1] - supports[k])
        other = k - 1 if share < 0.15 else k + 1 if share > 0.85 else -1
        if 0 <= other < len(spans):
            length = spans[k] if in_shear else (spans[k] + spans[other]) / 2
            first = 2 - 0.3 * (length - 10) / 20 if length <= 30 else 1.7 + 0.5 * (length - 30) / 50
            most = 1.8 + 0.9 * max(length - 30, 0) / 50
        else:
            length = spans[k] * (0.4 if in_shear else 1.0)
            first, most = 2.55 - 0.7 * (length - 10) / 70, max(2.5 - 0.5 * (length - 10) / 15, 2.0)
        return min(first * (self.plan.lorries / 5e5) ** 0.2, most)

    def endures(self, category, i=None, in_shear=False, cycles=None):
        n = cycles or self.plan.cycles
        if self.plan.lorries and not cycles:
            return category / self.damage_factor(i, in_shear) / 1.35
        if in_shear:
            return category * (2e6 / min(n, 1e8)) ** 0.2 / 1.35
        beyond = (5e6 / min(n, 1e8)) ** 0.2 if self.plan.spectrum and n > 5e6 else 1.0
        return category * (2e6 / min(n, 5e6)) ** (1 / 3) * beyond / 1.35

    def fatigue(self):
        plan, h = self.plan, self.h
        live = float(all(one.case != "fatigue" for one in plan.vehicles))
        self.factors = {"dead": 0.0, "live": live, "fatigue": 1.0}
        m, v, _ = self.forces.under(0.0, live, live, 1.0)
        for i, piece in enumerate(self.sections):
            (axis, inertia), (top, web, bottom), index = self.gross[piece], piece, self.forces.piece[i]
            slope, swing, wheel = (m[i][0] - m[i][1]) / inertia, v[i][0] - v[i][1], self.under_wheels(piece)
            sigma = slope * max(h - axis, axis)
            tau = (swing / web.area + 0.4 * wheel / web.t) / self.endures(100, i, True)
            self.note("web in fatigue", tau)
            self.note("flange weld", ((sigma / self.endures(112, i)) ** 3 + tau**5) ** (1 / 3))
            if plate := plan.stiffeners.get(self.x[i]):
                length = plate.t + 16
                category = 80 if length <= 50 else 71 if length <= 80 else 63 if length <= 100 else 56
                self.note("stiffener weld", sigma / self.endures(category, i))
            if self.x[i] in plan.cuts:
                other = plan.pieces[index - int(self.forces.side[i])]
                for flange, beyond, lever in (
                    (top, other.top, h + top.t - axis),
                    (bottom, other.bottom, axis + bottom.t),
                ):
                    if flange != beyond:
                        self.note("butt weld", slope * lever / self.endures(112 * min(25 / flange.t, 1) ** 0.2, i))
            throats = sqrt(2) * plan.legs[index] if plan.legs else np.inf
            flows = (
                swing * top.area * (h + top.t / 2 - axis) / inertia + 0.4 * wheel,
                swing * bottom.area * (axis + bottom.t / 2) / inertia,
            )
            self.note("throats", max(flows) / throats / self.endures(80, i, True))
            for one in self.wheels:
                strength = self.endures(36 if plan.legs else 71, cycles=plan.cycles * len(one.offsets))
                self.note("wheel", wheel / min(web.t, throats) / strength)
