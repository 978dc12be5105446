"""The formulas that the report prints must give the results that it prints beside them.

Each substituted formula is read back from its text and evaluated by pint, which also checks its dimensions.
"""

import math
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pint
import pytest
from report import samples

from pgstudy.design.check import check_girder
from pgstudy.design.member import Member
from pgstudy.design.problem import Girder, Problem, Stiffener
from pgstudy.design.results import CheckResult
from pgstudy.mechanics.loads import Axles, Loading, Point, Rail, Train, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Plate, Section, Steels
from pgstudy.report.working import steps
from pgstudy.rules import RULE_SETS
from pgstudy.rules.base import Check, Clause, stages_of
from pgstudy.rules.fatigue import Fatigue
from pgstudy.rules.welds import Weld
from pgstudy.units import SI, US

GIRDERS = (samples.passing, samples.failing, samples.viaduct, samples.crane)
REGISTRY = pint.UnitRegistry()
PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
UNIT = r"kip/in|kN/m|kip·in|kN·m|kip|kN|ksi|MPa|(?:in|mm)[²³⁴]?"
QUANTITY = re.compile(rf"(\d+(?:,\d{{3}})*(?:\.\d+)?)(?:×10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))?(?: ({UNIT})(?![a-z]))?")
OPERATORS = {"×": "*", "−": "-", "^": "**", "⅓": "(1/3)", "≤": "<=", "≥": ">=", ", else": " else", "√": "root"}


@cache
def unit(label):
    return REGISTRY.Unit(label.replace("·", "*"))


def evaluate(text):
    values = {"π": math.pi, "inf": math.inf, "root": lambda value: value**0.5}

    def name(match):
        value = float(match[1].replace(",", "")) * 10.0 ** int((match[2] or "0").translate(PLAIN))
        key = f"q{len(values)}"
        values[key] = (value * unit(match[3])).to_base_units() if match[3] else value
        return key

    code = re.sub(r"√(q\d+)", r"√(\1)", QUANTITY.sub(name, re.sub(rf"∞(?: (?:{UNIT}))?", "inf", text)))
    code = re.sub("[²³⁴]", lambda match: "**" + match[0].translate(PLAIN), code)
    for written, python in OPERATORS.items():
        code = code.replace(written, python)
    return eval(code, values)


class Recorder:
    """A rule set that keeps every check it makes, and not only the worst of each name."""

    def __init__(self, rules):
        self.rules, self.checks = rules, []

    def __getattr__(self, name):
        member = getattr(self.rules, name)

        def recorded(*args, **kwargs):
            answer = member(*args, **kwargs)
            self.checks += [one for one in (answer if isinstance(answer, list) else [answer]) if isinstance(one, Check)]
            return answer

        return recorded if callable(member) else member


def at_worst_place(check):
    terms = {symbol: (value, kind) for kind, group in check.terms.items() for symbol, value in group.items()}
    for symbol, value in zip(check.clause.criterion, (check.demand, check.capacity), strict=True):
        terms[symbol] = (value, check.clause.dimension)
    utilization, *values = np.broadcast_arrays(check.utilization, *(value for value, _ in terms.values()))
    index = utilization.argmax()
    picked = {symbol: (float(v.flat[index]), terms[symbol][1]) for symbol, v in zip(terms, values, strict=True)}
    demand, capacity = (picked[symbol][0] for symbol in check.clause.criterion)
    return CheckResult(check.clause, demand, capacity, utilization.flat[index], None, picked)


def random_case(rng, rules):
    """Stocky to slender, braced or not, so that each branch of each formula is taken."""
    span, depth = rng.uniform(400, 1400), rng.uniform(30, 90)
    top, bottom = (Plate(width, width / rng.uniform(10, 50)) for width in rng.uniform(0.2, 0.4, 2) * depth)
    section = Section(depth, depth / math.exp(rng.uniform(math.log(45), math.log(300))), top, bottom)
    loads = (Uniform(rng.uniform(0.02, 0.2), case="dead"), Point(rng.uniform(10, 300), rng.uniform(0.1, 0.9) * span))
    loading = Loading(span, loads, unbraced_length=[0, None, span / 3, span / 7][rng.integers(4)])
    problem = Problem(Material(rng.choice([33.0, 50.0, 70.0])), loading, rules, deflection_limit=800)
    stiffeners = tuple(map(Stiffener, np.linspace(0, span, rng.integers(2, 30))[1:-1].tolist()))
    return problem, Girder(section, stiffeners, (Stiffener(0.0, Plate(rng.uniform(3, 12), 0.75)),))


@cache
def results(name):
    """A result of each clause that each random girder meets, and all those of a girder with fatigue."""
    rng, by_clause = np.random.default_rng(7), {}
    for _ in range(40):
        recorder = Recorder(RULE_SETS[name])
        reported = check_girder(*random_case(rng, recorder)).checks.values()
        found = {result.clause: result for result in (*map(at_worst_place, recorder.checks), *reported)}
        for clause, result in found.items():
            if result.demand:  # a check that does not apply has its demand set to zero
                by_clause.setdefault(clause, []).append(result)
    return [result for group in by_clause.values() for result in group] + list(samples.passing()[1].checks.values())


def random_details(rng, rules):
    """Stepped and hybrid, under wheels or a load on the bare web, with each kind of weld."""
    problem, girder = random_case(rng, rules)
    section, span = girder.section, problem.loading.span
    wheels = Axles((Train((40.0, 30.0), (100.0,)),), bearing_length=rng.uniform(2, 20))
    loads = [
        wheels,
        replace(wheels, bearing_length=None, rail=Rail(4.0, 6.0, 20.0)),
        Point(50.0, rng.choice([0.01, 0.05, 0.4]) * span, bearing_length=rng.uniform(2, 30)),
    ]
    loading = Loading(span, (problem.loading.loads[0], loads[rng.integers(3)]), [0, None][rng.integers(2)])
    weld = [Weld(), Weld(0.125), Weld(0.5), Weld(full_penetration=True)][rng.integers(4)]
    steels = Steels(70.0, rng.choice([50.0, 70.0]), 70.0)
    thicker = replace(section, bottom=Plate(section.bottom.width, 1.5 * section.bottom.thickness), steels=steels)
    problem = replace(problem, loading=loading, weld=weld, fatigue=Fatigue(rng.choice([1e5, 1e7])))
    return problem, replace(section, steels=steels), (Step(0.3 * span, thicker),)


@cache
def detail_results(name):
    """Of every check that needs no stiffener, at its worst place."""
    rng = np.random.default_rng(11)
    cases = (random_details(rng, RULE_SETS[name]) for _ in range(16))
    checks = (check for *given, steps in cases for check in Member(*given, steps=steps).section_checks())
    return [result for result in map(at_worst_place, checks) if result.demand]


def mismatches(result, units, digits, tolerance):
    found = []
    for step in steps(result, units, digits):
        if not step.result:
            found.append(f"{result.clause.source}: {step.symbol} has no value")
            continue
        computed, stated = evaluate(step.substituted), evaluate(step.result)
        if computed != stated and not abs(computed - stated) <= tolerance * abs(stated):
            found.append(f"{result.clause.source}: {step.symbol} = {step.substituted} is {computed}, not {stated}")
    return found


@pytest.mark.parametrize("units", [US, SI], ids=["US", "SI"])
@pytest.mark.parametrize("name", RULE_SETS)
@pytest.mark.slow
def test_every_written_formula_gives_the_codes_result(name, units):
    assert len({result.clause for result in results(name)}) >= 10
    assert [line for result in results(name) for line in mismatches(result, units, 13, 1e-8)] == []


@pytest.mark.parametrize("units", [US, SI], ids=["US", "SI"])
@pytest.mark.parametrize("name", RULE_SETS)
def test_the_formulas_of_welds_wheels_and_hybrids_give_the_codes_result(name, units):
    sources = " ".join({result.clause.source for result in detail_results(name)})
    if stages_of(RULE_SETS[name]):  # there R_h is a step of every flexural check, and no clause of its own
        assert any(result.terms.get("R_h", (1,))[0] < 1 for result in detail_results(name))
        sources += " ".join(line for result in detail_results(name) for line in result.clause.working)
    clauses = ("J2-4", "J4-4", "J2.4", "J10.2", "J10.3", "J10-6", "J10-7", "category 36", "category 71", "butt", "R_h")
    if name == "en1993":  # it has its own welds and hybrids; its patch loads need panels, as in tests/eurocode
        assert any(
            "ΔM" in line for result in detail_results(name) for line in result.clause.working if "M_el =" in line
        )
        clauses = (
            "4.5.3.3",
            "least throat",
            "J10-6",
            "J10-7",
            "category 36",
            "category 71",
            "butt",
            "throats in shear",
        )
    assert [clause for clause in clauses if clause not in sources] == []
    assert [line for result in detail_results(name) for line in mismatches(result, units, 13, 1e-8)] == []


@pytest.mark.parametrize("units", [US, SI], ids=["US", "SI"])
def test_the_printed_digits_are_enough_to_repeat_the_calculation(units):
    checks = [result for sample in GIRDERS for result in sample()[1].checks.values()]
    assert [line for result in checks for line in mismatches(result, units, 4, 3e-3)] == []


def test_a_formula_that_has_drifted_is_caught():
    result = samples.passing()[1].checks["web_slenderness"]
    drifted = replace(result.clause, working=tuple(line.replace("0.48", "0.49") for line in result.clause.working))
    assert len(mismatches(replace(result, clause=drifted), US, 13, 1e-8)) == 1


def test_brackets():
    clause = Clause("x", "", "ratio", ("u", "v"), ("u = {t}²·{κ}/{S} + ({t})³/{1 psi} | a remark",))
    terms = {"t": (1.0, "length"), "κ": (-0.5, "ratio"), "S": (1000.0, "modulus"), "1 psi": (0.001, "stress")}
    (step,) = steps(CheckResult(clause, 0, 1, 0, None, terms), SI)
    assert step.formula == "t²·κ/S + (t)³/(1 psi)"
    assert step.substituted == "(25.4 mm)² × (−0.5) / (16.39×10⁶ mm³) + (25.4 mm)³ / 0.006895 MPa"
    assert step.remark == "a remark"
