"""AASHTO's checks against a second, plain working of the rules, which is itself held to published values."""

from dataclasses import replace
from unittest import mock

import numpy as np
import pytest
from bridges import longhand_bridge as longhand
from bridges.longhand_cases import STANDARD, random_plan, standard
from bridges.longhand_forces import FOOT

from pgstudy.design import check
from pgstudy.design.member import Member, worst
from pgstudy.design.problem import Girder, Problem, Stiffener
from pgstudy.mechanics.bridge import Brackets, Bridge, Deck
from pgstudy.mechanics.loads import Loading, Point, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Plate, Section, Steels
from pgstudy.rules import RULE_SETS


def as_load(load):
    kind = {"case": "dead", "stage": load.kind} if load.kind in ("steel", "composite") else {"case": load.kind}
    if load.start == load.end:
        return Point(load.value, load.start, **kind)
    return Uniform(load.value, start=load.start, end=load.end, **kind)


def as_problem(plan):
    slab = plan.slab
    loading = Loading(
        plan.supports[-1],
        tuple(map(as_load, plan.loads)),
        unbraced_length=0.0 if plan.held else None,
        brace_positions=plan.frames,
        piers=tuple(plan.supports[1:-1]),
        pours=plan.pours,
    )
    deck = slab and Deck(slab.t, slab.fc, slab.haunch, slab.n, slab.bars, slab.weighed, composite=slab.composite)
    bridge = Bridge(
        *(plan.girders, plan.spacing, plan.overhang, plan.roadway, plan.skew),
        position="both" if len(plan.positions) > 1 else plan.positions[0],
        adtt=plan.adtt,
        brackets=plan.brackets and Brackets(*plan.brackets),
    )
    return Problem(Material(50.0), loading, RULE_SETS["aashto-lrfd"], plan.deflection_limit, deck=deck, bridge=bridge)


def as_girder(plan):
    first, *others = (
        Section(web.b, web.t, Plate(*top[:2]), Plate(*bottom[:2]), Steels(top.fy, web.fy, bottom.fy))
        for _, top, web, bottom in plan.pieces
    )
    bearings = {*plan.supports, *(load.start for load in plan.loads if load.start == load.end)}
    stiffeners = (
        tuple(Stiffener(x, Plate(*plate[:2])) for x in sorted(places))
        for places, plate in (
            ({*plan.stiffeners, *plan.frames} - bearings, longhand.STIFFENER),
            (bearings, longhand.BEARING),
        )
    )
    return Girder(first, *stiffeners, steps=tuple(map(Step, plan.cuts, others)))


def utilisations(plan):
    """As `longhand.utilisations`, from all that `check_girder` weighs before it keeps the worst of each name."""
    found = {}
    with mock.patch.object(check, "_at_worst_place", list):
        weighed = check.check_girder(as_problem(plan), as_girder(plan)).checks
    for one in (one for name in longhand.CHECKS for one in weighed.get(name, ())):
        ratios, places = np.broadcast_arrays(one.utilization, np.nan if one.position is None else one.position)
        key, at = (one.name, one.clause.source.partition(", ")[2]), ratios.argmax()
        found[key] = max(found.get(key, (0.0, 0.0)), (float(ratios.flat[at]), float(places.flat[at])))
    return found


@pytest.mark.parametrize("name", ["80", "110", "2x130"])
def test_the_longhand_gives_the_standard_girders_reactions_and_ratios(name):
    plan, (*_, reactions, ratios) = standard(name), STANDARD[name]
    plan = replace(plan, stiffeners=tuple(np.arange(FOOT, plan.supports[-1], FOOT)))
    girders = [longhand.Girder(plan, position) for position in plan.positions]
    lane = girders[0].forces.lane("reaction", 1)
    shares = np.array([factors["shear"] for factors in girders[0].forces.support_factors])
    found = np.column_stack([girders[0].reactions()[:, :2], shares * lane.vehicle, shares * lane.lane])
    assert found[: len(reactions)] == pytest.approx(np.array(reactions), abs=1.0)

    def highest(name, word, reach=np.inf):
        return max(u for girder in girders for u, x, what in getattr(girder, name)() if word in what and x <= reach)

    found = [
        highest("bending", "compact"),
        highest("service", "bottom flange", reach=0.6 * plan.spans[0]),
        highest("detail_fatigue", "C'"),
        max(highest("bending", "local"), highest("bending", "top flange in hogging")),
    ]
    assert found[: len(ratios)] == pytest.approx(ratios, abs=0.01)


def assert_agrees(plan):
    """Clause by clause, within 0.5%, or 0.001 of the limit.

    A weld or a stud is checked one station beyond the end of its tension, where the range may be up to 5% more.
    """
    expected = longhand.utilisations([longhand.Girder(plan, position) for position in plan.positions])
    found = utilisations(plan)
    for key in found.keys() | expected.keys():
        (ratio, x), (wanted, its_x) = (one.get(key, (0.0, 0.0)) for one in (found, expected))
        above = 0.05 if "web-to-flange" in key[1] or "under studs" in key[1] else 0.005
        assert 0.995 * wanted - 0.001 <= ratio <= (1 + above) * wanted + 0.001, (key, x, its_x)


@pytest.mark.parametrize("name", ["130", "2x130"])
def test_a_standard_girder_agrees_with_the_longhand(name):
    assert_agrees(standard(name))


@pytest.mark.parametrize("seed", [5, 8, 18, 34, 38, 50, 55, 61, 80, 92, 120, 144, 164])
def test_a_random_bridge_agrees_with_the_longhand(seed):
    """Between them these reach every clause, steel, kind of deck and kind of load that the longhand knows."""
    assert_agrees(random_plan(seed))


def test_an_array_of_girders_has_the_jumps_that_each_has_alone():
    plan = random_plan(19)
    problem, section, webs = as_problem(plan), as_girder(plan).section, np.linspace(0.3, 0.8, 6)
    alone = [worst(Member(problem, replace(section, thickness=web)).serviceability(), 0) for web in webs.tolist()]
    assert worst(Member(problem, replace(section, thickness=webs)).serviceability(), 1) == pytest.approx(alone)


@pytest.mark.parametrize("seed", [19, 171, 192])
def test_bend_buckling_is_found_where_it_jumps_between_stations(seed):
    """Where the deck's cracks end, and in the last where k changes. At the stations alone these read 3% to 8% low."""
    plan, subject = random_plan(seed), "bend-buckling of the web in hogging"
    rows = (row for position in plan.positions for row in longhand.Girder(plan, position).service())
    wanted, x, _ = max(row for row in rows if row[2] == subject)
    ratio, place = utilisations(plan)["service", subject]
    assert ratio == pytest.approx(wanted, rel=0.005) and place == pytest.approx(x, abs=FOOT / 4)
