"""The search under the Eurocode against brute force, on catalogues that straddle its class limits.

In S355, ε is 0.81 to 0.83. An outstand changes class at c/t of 7.3, 8.1 and 11.4, and a web between equal flanges at
59, 68 and 101. The steel's yield stress also falls at 16 mm and at 40 mm.
"""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from search.enumerated import brute_force, objective

from pgstudy.design.member import Member, worst
from pgstudy.design.problem import Grade, Problem, Search
from pgstudy.design.stock import METRIC_STOCK
from pgstudy.mechanics.loads import VEHICLES, Axles, Lane, Loading, Point, Rail, Train, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules.en1993 import EN1993, Settings, steel
from pgstudy.rules.en1993.section import Bending
from pgstudy.rules.fatigue import Fatigue
from pgstudy.rules.welds import Weld
from pgstudy.search.catalogue import Catalogue
from pgstudy.search.optimize import optimize
from pgstudy.search.relaxation import relaxed_member
from pgstudy.units import INCH, KIP

MM, M, KN = 1 / INCH, 1000 / INCH, 1 / KIP
S355 = EN1993.extras.graded(Material(steel.GRADES["S355"], steel.ELASTIC_MODULUS))
PLAIN = Search(trials=4, splice_weight=0.0)
UNEQUAL = replace(PLAIN, unequal_flanges=True)


def stock(depths, webs, widths, flanges, grid=2.5):
    sizes = zip(
        ("web_depth", "web_thickness", "flange_width", "flange_thickness"), (depths, webs, widths, flanges), strict=True
    )
    given = {name: tuple(size * MM for size in values) for name, values in sizes}
    return replace(METRIC_STOCK, stiffener_grid=grid * M, step_grid=3 * M, **given)


def girder(loads, sizes, span=12.0, braced=0.0, piers=(), fatigue=None, weld=None, **settings):
    loading = Loading(span * M, tuple(loads), braced * M, piers=tuple(x * M for x in piers))
    rules = replace(EN1993, settings=Settings(**settings))
    return Problem(S355, loading, rules, fatigue=fatigue, stock=sizes, weld=weld or Weld())


def spread(kn_per_m):
    return Uniform(0.4 * kn_per_m * KN / M, case="dead"), Uniform(0.6 * kn_per_m * KN / M)


STRADDLING = stock((800,), (7, 8, 11, 12), (250, 400), (15, 16, 17, 25))
ROAD = (
    Uniform(15 * KN / M, case="dead"),
    Axles(VEHICLES["LM1"], factor=0.4),
    Lane(12 * KN / M),
    Axles(VEHICLES["FLM3"], case="fatigue", factor=0.3),
)
WHEELS = (Axles((Train((260 * KN,) * 2, (3 * M,)),), rail=Rail(75 * MM, 200 * MM, 3e6 * MM**4)),)
CASES = {
    **{f"{load} kN/m": (girder(spread(load), STRADDLING), PLAIN) for load in (55, 70, 85, 100)},
    "unequal flanges, whose sizes move the web's class": (
        girder(spread(75), stock((800,), (8, 10), (250, 350), (16, 17, 25), 4.0)),
        UNEQUAL,
    ),
    "free to buckle": (girder(spread(60), STRADDLING, braced=4.0), PLAIN),
    "shear with bending": (
        girder([Point(650 * KN, 3 * M)], stock((800,), (6, 7, 8), (200, 250), (15, 17, 25), 1.0), 6.0),
        PLAIN,
    ),
    "a patch load": (
        girder(
            [Point(330 * KN, 3 * M, bearing_length=100 * MM)], stock((800,), (7, 8), (200, 250), (12, 17), 0.85), 6.0
        ),
        PLAIN,
    ),
    "two spans": (
        girder(spread(70), stock((800,), (7, 8, 12), (250, 350), (16, 17, 25), 5.0), 24.0, 4.0, (12.0,)),
        PLAIN,
    ),
    "a breathing web": (
        girder(
            ROAD,
            stock((1200,), (6, 7, 8, 11), (250, 300), (15, 20), 2.0),
            fatigue=Fatigue(solver=False),
            use="road",
            lorries=5e5,
        ),
        PLAIN,
    ),
    "a crane": (
        girder(WHEELS, stock((800,), (6, 8, 10), (250, 400), (16, 20), 3.0), 9.0, 4.5, weld=Weld(6 * MM), use="crane"),
        PLAIN,
    ),
    "steps": (girder(spread(85), stock((800,), (8, 12), (300,), (12, 17, 24), 4.0)), replace(PLAIN, flange_steps=2)),
}


@pytest.mark.parametrize("name", CASES)
def test_a_small_catalogue_gives_the_girder_of_brute_force(name):
    asked, search = CASES[name]
    optimum = optimize(asked, search)
    assert objective(optimum, search) == pytest.approx(brute_force(asked, search), rel=1e-10) and optimum.proven_optimal


def test_the_catalogue_holds_every_class():
    catalogue = Catalogue(girder((), STRADDLING), PLAIN)
    known = Bending(catalogue.member(np.arange(len(catalogue))).section, S355).classified
    assert set(known["class_f"].tolist()) == {1, 2, 3, 4} and set(known["class_w"].tolist()) == {2, 3, 4}


def test_a_larger_flange_can_be_the_weaker_and_the_search_knows():
    """Its web is just in class 2 between equal flanges. A wider bottom flange compresses more of it."""
    top = Plate(200 * MM, 16 * MM)
    equal, larger = (Section(800 * MM, 12 * MM, top, Plate(width * MM, 16 * MM)) for width in (200, 220))
    assert Bending(larger, S355).moment < 0.95 * Bending(equal, S355).moment
    asked = girder(spread(1.0), stock((800,), (12,), (200, 220), (16,), 6.0))
    asked = replace(asked, loading=replace(asked.loading, self_weight=False))
    asked = replace(
        asked, loading=replace(asked.loading, loads=spread(0.99 / worst(Member(asked, equal).bending(), 0)))
    )
    assert worst(Member(asked, larger).bending(), 0) > 1
    assert optimize(asked, UNEQUAL).design.check.girder.section == equal


def test_a_choice_of_grades():
    asked, names = girder(spread(70), STRADDLING), ("S275", "S355")
    prices = {"S275": 1.0, "S355": 1.1}
    search = replace(PLAIN, objective="cost", grades=tuple(Grade(steel.GRADES[name], prices[name]) for name in names))
    costs = [
        prices[name] * brute_force(replace(asked, material=S355.yielding_at(steel.GRADES[name])), PLAIN)
        for name in names
    ]
    assert optimize(asked, search).design.cost == pytest.approx(min(costs), rel=1e-10)


@pytest.mark.parametrize("name", ["a patch load", "two spans", "a breathing web", "a crane"])
def test_no_section_beats_the_stand_in_that_bounds_its_web(name):
    asked = CASES[name][0]
    asked = replace(asked, stock=replace(asked.stock, flange_thickness=tuple(t * MM for t in (10, 16, 16.2, 40, 40.3))))
    catalogue = Catalogue(asked, UNEQUAL)
    start, length = np.array(list(product((0.0, 1.5 * M, 2.8 * M), (0.3 * M, 0.9 * M, 2.0 * M)))).T

    def needs(member):
        panels = member.panels(start, start + length)
        checks = member.stiffener_checks(panels, Plate(80 * MM, 10 * MM))
        return np.array([worst(member.panel_checks(panels), 1), worst(checks, 1)])

    for web in (0, catalogue.webs - 1):
        least = needs(relaxed_member(catalogue, web))
        for pair in np.random.default_rng(web).integers(catalogue.flange_pairs, size=10):
            assert np.all(needs(catalogue.member(web * catalogue.flange_pairs + int(pair))) >= least * (1 - 1e-12))
