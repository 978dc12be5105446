"""Seeded girders, each as the longhand has it and as pgstudy checks it."""

import random
from dataclasses import replace
from itertools import accumulate, pairwise

from eurocode.longhand import GRADES, USES, Longhand, bent, yield_stress
from eurocode.longhand_forces import Fixed, Flat, Piece, Plan, Vehicle

from pgstudy.design.check import check_girder
from pgstudy.design.problem import Girder, Problem, Stiffener
from pgstudy.design.stock import METRIC_STOCK
from pgstudy.mechanics.loads import Axles, Lane, Loading, Point, Rail, Train, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Plate, Section, Steels
from pgstudy.rules.en1993 import EN1993, Settings
from pgstudy.rules.fatigue import Fatigue
from pgstudy.rules.welds import Weld
from pgstudy.units import INCH, KIP, KSI

NEWTON = 1e-3 / KIP
CLAUSES = {
    "flange-induced": ("web_slenderness", ""),
    "bending": ("bending", "6.2.5", "4.5.4"),
    "shear": ("shear", ""),
    "7.1": ("interaction", " 7.1"),
    "7.2": ("interaction", " 7.2"),
    "tension flange": ("interaction", "6.2.1"),
    "patch": ("web_bearing", ""),
    "twisting": ("stiffener_slenderness", ""),
    "rigidity": ("stiffener_rigidity", "9.3.3"),
    "straight": ("stiffener_rigidity", "9.2.1"),
    "strut": ("stiffener_area", ""),
    "bearing": ("bearing_stiffener", "9.4"),
    "end post": ("bearing_stiffener", "9.3.1"),
    "weld": ("weld", "4.5.3.3"),
    "service": ("service", "7.3", "7.5"),
    "range": ("service", "8(1)"),
    "breathing": ("web_breathing", ""),
    "stiffener weld": ("detail_fatigue", "stiffener"),
    "flange weld": ("detail_fatigue", "web-to-flange"),
    "web in fatigue": ("detail_fatigue", "the web in shear"),
    "butt weld": ("detail_fatigue", "butt weld"),
    "throats": ("weld", "throats in shear"),
    "wheel": ("wheel_fatigue", ""),
}
"""For each of the longhand's checks: pgstudy's name, and words in the sources of the clauses that stand for it."""


def _pieces(rng, count, grade):
    h, names = rng.randrange(600, 2001, 100), list(GRADES)
    web_grade = rng.choice(names[: names.index(grade) + 1]) if rng.random() < 0.35 else grade
    beta, equal = rng.choice([40, 55, 70, 90, 120, 160, 220]), rng.random() < 0.4

    def flange():
        b = rng.randrange(200, 501, 20)
        t = max(round(b / 2 / rng.choice([4, 6, 7, 8, 10, 13, 17])), 8)
        return Flat(b, t, yield_stress(grade, t))

    for _ in range(count):
        top, t = flange(), max(round(h / beta), 4) + rng.choice([0, 0, 2])
        yield Piece(top, Flat(h, t, yield_stress(web_grade, t)), top if equal else flange())


def plan_of(seed):
    """Its loads come near the section's strength, in bending and often in shear too."""
    rng, use = random.Random(seed), list(USES)[seed % 4]
    count, grade = rng.choice([1, 1, 1, 2, 2, 3]), rng.choice(list(GRADES))
    spans = [rng.randrange(13_000 if count == 1 else 26_000, 32_001, 1000) for _ in range(count)]
    supports = (0.0, *map(float, accumulate(spans)))
    length, steps = supports[-1], rng.choice([0, 0, 1, 2])
    pieces, grid = tuple(_pieces(rng, steps + 1, grade)), range(500, int(length) - 499, 100)
    free = [float(x) for x in rng.sample(grid, 12) if min(abs(x - s) for s in supports) > 400]
    h, cuts = pieces[0].web.b, tuple(sorted(free.pop() for _ in range(steps)))
    moment = min(bent(piece).resistance for piece in pieces) * rng.uniform(0.6, 1.0) / 1.4
    w, p = 8 * moment / max(spans) ** 2, 4 * moment / max(spans)
    fixed, vehicles, lane = [Fixed("dead", w * rng.uniform(0.05, 0.4), 0.0, length)], [], 0.0
    if use == "building" or rng.random() < 0.25:
        fixed.append(Fixed("live", w * rng.uniform(0.0, 0.3), 0.0, length))
        for _ in range(rng.choice([0, 1, 2, 3])):
            x, bearing = free.pop(), rng.choice([None, None, 0.0, 150.0, 400.0])
            fixed.append(Fixed(rng.choice(["dead", "live"]), p * rng.uniform(0.2, 0.7), x, x, bearing))
            if bearing is not None and rng.random() < 0.3 and x + 300 not in supports:
                fixed.append(Fixed("live", p * 0.2, x + 300, x + 300, 100.0))
        if rng.random() < 0.5:
            x, reach = free.pop(), rng.choice([200, 400, 3000])
            fixed.append(
                Fixed(rng.choice(["dead", "live"]), p * rng.uniform(0.4, 1) / reach, x, min(x + reach, length))
            )
    if use == "crane":
        bearing, rail = rng.choice([(100.0, None), (None, (75.0, 200.0, 3e6)), (None, (150.0, 150.0, 2e7))])
        offsets = rng.choice([(0.0, 3000.0), (0.0, 800.0), (0.0, 900.0, 4000.0, 4900.0)])
        vehicles.append(Vehicle("live", p * 0.8 / len(offsets), offsets, bearing, rail))
        vehicles += [vehicles[0]._replace(case="fatigue", weight=p * 0.1)] * (rng.random() < 0.4)
    elif use != "building":
        vehicles.append(Vehicle("live", p * rng.uniform(0.15, 0.4), (0.0, 1200.0)))
        vehicles += [Vehicle("fatigue", p * 0.05, (0.0, 1200.0, 7200.0, 8400.0))] * (use == "road")
        lane = w * rng.uniform(0.1, 0.3)
    places = {*supports, *(load.start for load in fixed if load.start == load.end and load.bearing is None)}
    for start, end in pairwise(sorted(places)) if rng.random() < 0.8 else ():
        x = start
        while (x := x + max(round(h * rng.choice([0.2, 0.6, 1, 1.5, 2, 3, 6]), -2), 200)) < end - 150:
            places.add(x)
    plate = Flat(90, rng.choice([40, 70]), 0) if rng.random() < 0.15 else None
    return Plan(
        *(supports, pieces, cuts, grade, use, tuple(fixed), tuple(vehicles), lane, dict.fromkeys(places, plate)),
        legs=rng.choice([None, None, (6.0,) * len(pieces)]),
        full_penetration=rng.random() < 0.2,
        rigid_post=rng.random() < 0.4,
        two_equations=rng.random() < 0.3,
        cycles=rng.choice([None, 3e5, 2e6, 3e7]),
        lorries=rng.choice([None, 5e4, 2e6]) if use == "road" else None,
        spectrum=rng.random() < 0.5,
    )


def stocky_plan_of(seed):
    """Short spans with a web near class 2 and small flanges, where shear and bending together can govern."""
    rng, use = random.Random(seed), list(USES)[seed % 4]
    span, t = float(rng.randrange(5000, 7001, 500)), rng.choice([22, 30, 32, 36, 40])
    flange = Flat(200, 20, yield_stress("S235", 20))
    piece = Piece(flange, Flat(2400, t, yield_stress("S235", t)), flange)
    p, x = 4 * bent(piece).resistance / span / 1.4, float(rng.randrange(1200, 1801, 100))
    fixed, vehicles = [Fixed("live", p * rng.uniform(1.2, 1.4) / 200, x, x + 200)], []
    if use != "building":
        fixed, vehicles = [], [Vehicle("live", p * rng.uniform(0.55, 0.65), (0.0, rng.choice([600.0, 1200.0])))]
    places = dict.fromkeys([0.0, span, *[x + 2000] * rng.choice([0, 1])])
    return Plan((0.0, span), (piece,), (), "S235", use, tuple(fixed), tuple(vehicles), 0.0, places)


def _loads(plan):
    for case, value, start, end, bearing in plan.fixed:
        if start < end:
            part = {} if (start, end) == (0, plan.supports[-1]) else {"start": start / INCH, "end": end / INCH}
            yield Uniform(value * NEWTON * INCH, case=case, **part)
        else:
            yield Point(value * NEWTON, start / INCH, bearing_length=bearing and bearing / INCH, case=case)
    for case, weight, offsets, bearing, rail in plan.vehicles:
        train = Train((weight * NEWTON,) * len(offsets), tuple((b - a) / INCH for a, b in pairwise(offsets)))
        rail = rail and Rail(rail[0] / INCH, rail[1] / INCH, rail[2] / INCH**4)
        yield Axles((train,), bearing_length=bearing and bearing / INCH, rail=rail, case=case)
    yield from [Lane(plan.lane * NEWTON * INCH)] * bool(plan.lane)


def translated(plan):
    """The problem and the girder."""

    def plate(flat):
        return flat and Plate(flat.b / INCH, flat.t / INCH)

    hybrid = any(piece.web.fy != yield_stress(plan.grade, piece.web.t) for piece in plan.pieces)
    sections = [
        Section(
            *(web.b / INCH, web.t / INCH, plate(top), plate(bottom)),
            Steels(top.fy / KSI, web.fy / KSI, bottom.fy / KSI) if hybrid else None,
        )
        for top, web, bottom in plan.pieces
    ]
    settings = Settings(
        use=plan.use,
        end_post="rigid" if plan.rigid_post else "non-rigid",
        combination="6.10ab" if plan.two_equations else "6.10",
        lorries=plan.lorries,
        variable_amplitude=plan.spectrum,
    )
    piers = tuple(x / INCH for x in plan.supports[1:-1])
    problem = Problem(
        EN1993.extras.graded(Material(GRADES[plan.grade][0][0] / KSI, 210_000 / KSI)),
        Loading(plan.supports[-1] / INCH, tuple(_loads(plan)), 0.0, piers=piers),
        replace(EN1993, settings=settings),
        fatigue=plan.cycles and Fatigue(plan.cycles, solver=False),
        stock=METRIC_STOCK,
        weld=Weld(full_penetration=True) if plan.full_penetration else Weld(plan.legs and plan.legs[0] / INCH),
    )
    stiffeners = tuple(Stiffener(x / INCH, plate(flat)) for x, flat in sorted(plan.stiffeners.items()))
    steps = tuple(Step(x / INCH, section) for x, section in zip(plan.cuts, sections[1:], strict=True))
    return problem, Girder(sections[0], stiffeners, steps=steps)


def compare(plan):
    """pgstudy's utilisations and the longhand's, which takes the stiffeners and welds as pgstudy sized them."""
    result, plates = check_girder(*translated(plan)), {}
    for one in (*result.girder.stiffeners, *result.girder.bearing_stiffeners):
        b, t = (round(size * INCH, 6) for size in (one.plate.width, one.plate.thickness))
        plates[float(round(one.position * INCH))] = Flat(b, t, yield_stress(plan.grade, t))
    legs = [result.weld_legs[sum(s.position * INCH < x + 1 for s in result.girder.steps)] for x in (0, *plan.cuts)]
    sized = replace(plan, stiffeners=plates, legs=None if plan.full_penetration else [leg * INCH for leg in legs])
    found, items = dict.fromkeys(CLAUSES, 0.0), result.itemize()
    for key, (name, *words) in CLAUSES.items():
        for item in items:
            if item.clause.name == name and any(word in item.clause.source for word in words):
                found[key] = max(found[key], item.utilization)
    return found, Longhand(sized).found
