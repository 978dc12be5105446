"""Every check on a bridge names its article, and its written working gives its numbers.

Each formula is read back from the report's text and evaluated with its units, as for the other rule sets.
"""

import re
from dataclasses import replace
from functools import cache
from unittest import mock

import numpy as np
import pytest
from report.test_working import at_worst_place, mismatches

from pgstudy.design import check
from pgstudy.design.problem import Girder, Problem, Stiffener
from pgstudy.mechanics.bridge import Brackets, Bridge, Deck, Studs
from pgstudy.mechanics.loads import Loading, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Plate, Section, Steels
from pgstudy.rules.aashto import LRFD
from pgstudy.rules.aashto.distribution_working import written
from pgstudy.rules.welds import Weld
from pgstudy.units import SI, US

ARTICLES = """2.5.2.6.2 6.6.1.2 6.10.1.6 6.10.1.7 6.10.2.1.1 6.10.2.2 6.10.3.2.1 6.10.3.2.2 6.10.3.3 6.10.4.2.2 6.10.5.3
6.10.7.1 6.10.7.2 6.10.7.3 6.10.8.1.2 6.10.8.1.3 6.10.8.2.2 6.10.8.2.3 6.10.9 6.10.10 6.10.10.1.3 6.10.11.1.2
6.10.11.1.3 6.10.11.2.2 6.10.11.2.3 6.10.11.2.4 6.13.3.4"""
DECKS = (Deck(8.0, haunch=3.0), Deck(7.0, reinforcement=0.005, studs=Studs(per_row=7, pitch=12.0)), None)
STEELS = (None, Steels(70.0, 50.0, 70.0), Steels(50.0, 50.0, 70.0), Steels(100.0, 70.0, 100.0))


def random_bridge(rng, index):
    """Each kind of deck meets each kind of steel."""
    span, depth, spans = rng.uniform(900, 1500), rng.uniform(36, 80), 1 + (index % 5 != 0)
    top, bottom = (Plate(width, width / rng.uniform(10, 26)) for width in rng.uniform(0.25, 0.4, 2) * depth)
    section = Section(depth, depth / rng.uniform(60, 150), top, bottom, STEELS[index % 4])
    steps = (Step(0.7 * span, replace(section, bottom=Plate(bottom.width, 1.2 * bottom.thickness))),)
    loads = (
        Uniform(0.02, case="dead", stage="composite"),
        Uniform(0.015, case="surfacing"),
        Uniform(0.01, case="dead"),
    )
    loading = Loading(spans * span, loads, span / rng.choice([2, 5, 12]), piers=(span,) * (spans - 1))
    brackets = Brackets(0.02, 0.02, 3.0) if index % 2 else None
    bridge = Bridge(4, 108.0, 40.0, 360.0, 20.0, "exterior", [None, 300.0][index // 2 % 2], brackets=brackets)
    weld = Weld(0.125) if index == 1 else Weld()
    problem = Problem(Material(50.0), loading, LRFD, 800, weld=weld, deck=DECKS[index % 3], bridge=bridge)
    stiffeners = tuple(map(Stiffener, (depth * np.array([1.0, 2.3])).tolist()))
    return problem, Girder(section, stiffeners, (Stiffener(0.0, Plate(5.0, rng.choice([0.3, 0.6]))),), steps)


@cache
def every_check():
    """Not only the worst of each name."""
    rng = np.random.default_rng(13)
    with mock.patch.object(check, "_at_worst_place", wraps=check._at_worst_place) as worst:
        for index in range(12):
            check.check_girder(*random_bridge(rng, index))
    return [one for call in worst.call_args_list for one in call.args[0]]


@cache
def results():
    """For each clause, its least strained case and its most."""
    groups = {}
    for result in map(at_worst_place, every_check()):
        applies = result.utilization > 0  # one that does not has no demand, or no limit
        if applies and result.terms.get("f_max", (1,))[0]:  # with no compression, L_1 is rightly ∞, by a division by 0
            groups.setdefault(result.clause, []).append(result)
    return [pick(group, key=lambda one: one.utilization) for group in groups.values() for pick in (min, max)]


def test_every_check_names_its_article():
    sources = {(one.name, one.clause.source) for one in every_check()}
    articles = {source: re.match(r"AASHTO LRFD (\d[\d.]+)[ ,]", source) for _, source in sources}
    assert {match[1] for match in articles.values() if match} == set(ARTICLES.split())
    borrowed = {(name, source[:8]) for name, source in sources if not articles[source]}
    assert borrowed == {("weld", "AISC 360"), ("bearing_stiffener", "Geometry")}  # the plates must fit the flange


@pytest.mark.parametrize("units", [US, SI], ids=["US", "SI"])
def test_every_written_formula_gives_the_checks_number(units):
    symbols = {line.partition(" = ")[0] for result in results() for line in result.clause.working}
    assert {"M_p", "M_y", "R_h", "R_b", "F_crw", "F_nc", "AF", "f_deck", "ΔF_n", "p_II", "I_req", "P_r"} <= symbols
    assert [line for result in results() for line in mismatches(result, units, 13, 1e-8)] == []


@pytest.mark.parametrize("position", ["interior", "exterior"])
@pytest.mark.parametrize(
    ("girders", "spacing", "slab"), [(5, 96.0, 8.0), (3, 144.0, 9.0), (4, 216.0, 10.0), (4, 96.0, None)]
)
def test_the_written_distribution_factors_give_the_checks_numbers(position, girders, spacing, slab):
    bridge = Bridge(girders, spacing, 40.0, (girders - 1) * spacing + 40.0, 35.0, skew_reduction=True)
    result = at_worst_place(written(bridge, slab, position, 1300.0, slab and 9e5).check("", "", "g_M", "g_V"))
    assert {"g_Mf", "g_Vf", "g_Δ", "c_V"} <= set(result.terms) and mismatches(result, SI, 13, 1e-8) == []
