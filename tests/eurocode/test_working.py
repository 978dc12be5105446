"""Every formula that a report can print under the Eurocode gives the number that it prints beside it.

Girders of each use meet the clauses. The package's source is then searched for its written lines and clauses, so
that one which no girder meets fails here.
"""

import ast
import math
import re
from collections import defaultdict
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from report.test_working import evaluate, mismatches

from pgstudy.design.check import check_girder
from pgstudy.design.problem import Girder, Problem, Stiffener
from pgstudy.mechanics.loads import VEHICLES, Axles, Lane, Loading, Point, Rail, Train, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Plate, Section, Steels
from pgstudy.report.working import steps
from pgstudy.rules import en1993
from pgstudy.rules.en1993 import EN1993, Eurocode, Settings, steel
from pgstudy.rules.fatigue import Fatigue
from pgstudy.rules.welds import Weld
from pgstudy.units import INCH, KIP, KSI, SI, US

MM, METRE, KN, MPA = 1 / INCH, 1000 / INCH, 1 / KIP, 1 / KSI
S355 = EN1993.extras.graded(Material(355 * MPA, steel.ELASTIC_MODULUS))
SPAN, DEAD = 24 * METRE, Uniform(40 * KN / METRE, case="dead")
CRANE = (Train((200 * KN, 150 * KN), (3 * METRE,)),)
LOADS = {
    "building": (DEAD, Point(400 * KN, 0.4 * SPAN), Point(300 * KN, 0.93 * SPAN, bearing_length=200 * MM)),
    "road": (DEAD, Axles(VEHICLES["LM1"]), Lane(27 * KN / METRE), Axles(VEHICLES["FLM3"], case="fatigue")),
    "rail": (DEAD, Lane(80 * KN / METRE)),
    "crane": (Axles(CRANE, rail=Rail(75 * MM, 200 * MM, 3e6 * MM**4)),),
}
STOCKY, MIDDLING, SLENDER = (900, 22, 500, 40, 500, 40), (1300, 14, 420, 20, 420, 20), (1900, 8, 600, 18, 450, 25)


def section(depth, thickness, *flanges, steels=None):
    top, bottom = (Plate(width * MM, thick * MM) for width, thick in (flanges[:2], flanges[2:]))
    return Section(depth * MM, thickness * MM, top, bottom, steels and Steels(*(one * MPA for one in steels)))


def case(use, sizes, spans=1, panel=3.0, unbraced=6.0, plate=None, cycles=None, weld=None, steels=None, **settings):
    """Lengths along the girder are in metres. One with `cycles` has a step."""
    length, first = spans * SPAN, section(*sizes, steels=steels)
    loading = Loading(length, LOADS[use], unbraced * METRE, piers=(SPAN,) * (spans - 1))
    fatigue = cycles and Fatigue(cycles, solver=False)
    problem = Problem(S355, loading, Eurocode(Settings(use, **settings)), fatigue=fatigue, weld=weld or Weld())
    places = np.arange(1, round(length / (panel * METRE))) * panel * METRE
    stiffeners = tuple(Stiffener(x, plate and Plate(200 * MM, plate * MM)) for x in places.tolist() if x % SPAN > 1e-6)
    thicker = replace(first, bottom=Plate(first.bottom.width, 1.5 * first.bottom.thickness))
    return problem, Girder(first, stiffeners, steps=(Step(0.3 * SPAN, thicker),) * bool(cycles))


def cases():
    yield case("building", STOCKY, spans=2, weld=Weld(3 * MM), combination="6.10ab", gamma_m0=1.05)
    yield case("building", MIDDLING, spans=2, unbraced=7.0, steels=(460, 275, 420), cycles=1e6, plate=40)
    yield case("building", SLENDER, spans=2, panel=0.4, end_post="rigid", end_post_spacing=100 * MM)
    yield case("building", SLENDER, steels=(500, 235, 500), eta=1.0, load_height="shear centre", gamma_m1=1.15)
    yield case("road", SLENDER, spans=2, cycles=2e6, lorries=5e5, plate=70, end_post="rigid")
    yield case("road", MIDDLING, cycles=2e6, lorries=math.inf, plate=90, unbraced=0)
    yield case("rail", MIDDLING, spans=2, cycles=3e7, variable_amplitude=True)
    yield case("rail", STOCKY, cycles=1e9, variable_amplitude=True, weld_category=100.0)
    yield case("crane", SLENDER, spans=2, cycles=1e5, panel=1.5)
    yield case("crane", STOCKY, cycles=1e7, weld=Weld(full_penetration=True))
    yield case("crane", (680, 6, 300, 15, 300, 15))  # too stocky to need a check of breathing, which it would fail
    # A web that is all compressed, one with ψ beyond −3, equal flanges in class 4, and each part in class 2 and 3.
    for sizes in [
        (500, 4, 120, 10, 900, 120),
        (1500, 8, 1400, 40, 200, 12),
        (1600, 10, 400, 25, 400, 25),
        (1000, 16, 330, 20, 330, 20),
        (1000, 30, 300, 20, 400, 25),
    ]:
        yield case("building", sizes, panel=6.0)


@cache
def results():
    """Of each clause, on each girder, at its worst place."""
    return [result for problem, girder in cases() for result in check_girder(problem, girder).itemize()]


def patterns(start):
    """Each string in the package that begins so, but for docstrings. What an f-string fills in may be anything."""
    for path in Path(en1993.__file__).parent.glob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        inner = {part for node in nodes if isinstance(node, ast.JoinedStr) for part in node.values}
        inner |= {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            if isinstance(node, ast.Constant | ast.JoinedStr) and node not in inner:
                parts = [getattr(part, "value", None) for part in getattr(node, "values", [node])]
                text = "".join(part if isinstance(part, str) else "\0" for part in parts).replace("{}", "\0")
                if path.stem not in ("notes", "inputs") and re.match(start, text):
                    yield ".*".join(map(re.escape, text.split("\0")))


def unmet(start, texts):
    found = list(patterns(start))
    assert len(found) > 20
    return [pattern for pattern in found if not any(re.fullmatch(pattern, text) for text in texts)]


@pytest.mark.parametrize("units", [US, SI], ids=["US", "SI"])
@pytest.mark.slow
def test_every_written_formula_gives_the_codes_result(units):
    assert [line for result in results() for line in mismatches(result, units, 13, 1e-8)] == []


def test_the_printed_digits_are_enough_to_repeat_the_calculation():
    assert [line for result in results() for line in mismatches(result, SI, 4, 3e-3)] == []


def test_the_girders_meet_every_written_line():
    assert unmet(r"\S+ = ", {line for result in results() for line in result.clause.working}) == []


def test_the_girders_meet_every_clause():
    sources = {result.clause.source for result in results()}
    assert unmet("EN 199", sources) == []
    subjects = [
        *(f"{sign} in class {number}" for sign in ("sagging", "hogging") for number in (1, 3, 4)),
        *(
            f"{what} {sign}"
            for sign in ("sagging", "hogging")
            for what in ("buckling in", "shear with", "panel in", "load with", "breathing in")
        ),
        *(f"category {number}" for number in (36, 56, 63, 71, 80, 100, 112)),
        *(f"EN 1993-{part}" for part in ("2 7.3", "2 7.4(2)", "2 7.4(3)", "6 7.5", "6 7.4(2)", "6 7.4(3)")),
        *("a stiffener's weld", "thick stiffener", "butt weld", "full penetration", "end post's spacing"),
    ]
    assert [subject for subject in subjects if not any(subject in source for source in sources)] == []


def test_the_girders_take_every_branch_of_every_written_choice():
    """But for sidesway, which is AISC 360's and has its own tests."""
    taken, branches = defaultdict(set), {}
    for result in (one for one in results() if one.clause.name != "web_sidesway"):
        for step in steps(result, SI, 13):
            if conditions := re.findall(r" if (.*?), else", step.substituted):
                branches[step.formula] = set(range(len(conditions) + 1))
                taken[step.formula].add([*map(bool, map(evaluate, conditions)), True].index(True))
    assert dict(taken) == branches


def test_no_symbol_is_worked_out_twice_or_after_its_use():
    for clause in {result.clause for result in results()}:
        symbols = [line.partition(" = ")[0] for line in clause.working]
        assert len(set(symbols)) == len(symbols), clause.source
        for index, line in enumerate(clause.working):
            assert not set(re.findall(r"\{(.*?)\}", line)) & set(symbols[index:]), line
