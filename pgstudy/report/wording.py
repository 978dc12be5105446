"""What the terminal summary and the calculation report both say about a result, as plain text."""

import math
from itertools import groupby
from typing import NamedTuple

import numpy as np

from pgstudy.design.problem import Problem, Search
from pgstudy.design.results import Breathing, CheckResult, Design, GirderCheck, Optimum
from pgstudy.mechanics.loads import Loading
from pgstudy.mechanics.section import Plate, Section
from pgstudy.report.cutting import FLANGES, splices
from pgstudy.report.cutting import by_size as by_size
from pgstudy.report.numbers import counted, magnitude, number, plain_text, plate_size, quantity, utilization
from pgstudy.rules.base import within_limit
from pgstudy.study.model import OptimizeStudy, Study
from pgstudy.units import UnitSystem
from pgstudy.web import Panel, PanelLoad, PanelSolution, StressRanges, flatness_tolerance

Facts = list[tuple[str, str]]
"""Labels, each with its text."""


FRONT_TITLES = {"depth": "Weight against depth", "stiffeners": "Weight against the number of stiffeners"}


class Listing(NamedTuple):
    """A table of text. `numeric` holds the indices of the columns that align to the right.

    A `note` follows it in the calculation report.
    """

    title: str
    header: list[str]
    rows: list[list[str]]
    numeric: tuple[int, ...]
    note: str = ""


def without_blanks(listing: Listing) -> Listing:
    """Without its empty columns."""
    kept = [index for index in range(len(listing.header)) if any(row[index] for row in listing.rows)]
    header, *rows = ([row[index] for index in kept] for row in (listing.header, *listing.rows))
    return listing._replace(
        header=header, rows=rows, numeric=tuple(kept.index(i) for i in listing.numeric if i in kept)
    )


def verdict(check: GirderCheck, searched: bool = False) -> tuple[str, str]:
    """A headline, and the sentence that explains it."""

    def named(name: str) -> str:
        return f"{name} ({utilization(check.checks[name].utilization)})"

    if check.passes:
        worst = max(check.checks, key=lambda name: check.checks[name].utilization)
        return "PASSES", f"All {len(check.checks)} checks are met. The most utilised is {named(worst)}."
    failing = ", ".join(map(named, check.failing))
    if searched:
        return "NO FEASIBLE GIRDER", f"This is the nearest girder found, and it fails. It is stopped by {failing}."
    return "FAILS", f"Over the limit in {len(check.failing)} of {len(check.checks)} checks: {failing}."


def place(result: CheckResult, units: UnitSystem) -> str:
    return "throughout" if result.position is None else quantity(round(result.position, 6), "span", units)


def braces(problem: Problem) -> str:
    """What they are called."""
    return "Cross-frames" if problem.stages and not problem.loading.bracing.continuous else "Lateral bracing"


def bracing(loading: Loading, units: UnitSystem, brief: bool = False) -> str:
    """If `brief`, short enough for a figure's key."""
    held, inner = loading.bracing, loading.braces[1:-1].tolist()
    if held.stated:
        length = quantity(held.stated, "span", units)
        where = ", at places not given" if not np.ndim(held.unplaced) else "; in a span that this does not divide"
        return f"at most {length} apart" + ("" if brief else f"{where}: moment-gradient factor 1")
    if len(inner) == len(loading.piers):
        points = "at the supports only"
    elif held.is_even:
        points = f"every {quantity(inner[0], 'span', units)}"
    else:
        between = [x for x in inner if x not in loading.piers]
        points = "where marked" if brief else f"at the supports and at {positions(between, units)}"
    if not held.continuous:
        return points
    return "top flange continuous" + ("" if brief else f"; bottom flange {points}")


def spans(loading: Loading, units: UnitSystem, digits: int = 4) -> str:
    """As "100 ft", or "110 + 2 × 165 + 110 ft"."""
    runs = groupby(magnitude(length, "span", units, digits) for length in loading.spans)
    counts = ((length, len(list(run))) for length, run in runs)
    return " + ".join(f"{count} × " * (count > 1) + length for length, count in counts) + f" {units.label('span')}"


def web_plate(section: Section) -> Plate:
    return Plate(section.depth, section.thickness)


def flanges(section: Section) -> list[tuple[str, int, Plate]]:
    """The name, count and size of each different flange."""
    if section.top == section.bottom:
        return [("Flanges", 2, section.top)]
    return [("Top flange", 1, section.top), ("Bottom flange", 1, section.bottom)]


def positions(places: list[float], units: UnitSystem) -> str:
    """As "3, 10, 20 ft", or as a range where five or more are evenly spaced."""
    shown, unit = [magnitude(x, "span", units, 5) for x in places], units.label("span")
    step = (places[-1] - places[0]) / max(len(places) - 1, 1)
    if len(places) > 4 and all(math.isclose(x, places[0] + index * step) for index, x in enumerate(places)):
        return f"{shown[0]} to {shown[-1]} {unit}, every {quantity(step, 'span', units, 5)}"
    return f"{', '.join(shown)} {unit}"


def weight(value: float, units: UnitSystem) -> str:
    """In whole pounds or kilograms."""
    return f"{number(round(units.convert(value, 'weight'), 0), 6, units.name == 'US')} {units.label('weight')}"


def money(value: float, units: UnitSystem) -> str:
    """A cost, in whatever currency the prices are in."""
    return f"{value:{',' if units.name == 'US' else ''}.2f}"


def dynamics(check: GirderCheck, units: UnitSystem) -> Facts:
    facts = [("Natural frequency", quantity(check.natural_frequency, "frequency", units, 3))]
    factors = [f"{number(factor)} at {quantity(at, 'frequency', units)}" for at, factor in check.load_factors]
    return facts + ([("Dynamic load factor", "; ".join(factors))] if factors else [])


def reference_listings(check: GirderCheck, units: UnitSystem) -> list[Listing]:
    rows = [
        [name, quantity(value, dimension, units), text] for name, (value, dimension, text) in check.reference.items()
    ]
    title = "Reference values (Mueller, Basler and Thürlimann)"
    note = "The section is the heaviest, and each factor is the least of any piece." if check.girder.steps else ""
    return [Listing(title, ["Symbol", "Value", "Meaning"], rows, (1,), note)] if rows else []


def search_of(study: Study) -> Search | None:
    return study.search if isinstance(study, OptimizeStudy) else None


def search_facts(optimum: Optimum, units: UnitSystem, search: Search | None = None) -> Facts:
    """Optuna's own best beside the final answer, the bound, and what the search spent."""
    by_cost, final, own = optimum.objective == "cost", optimum.design, optimum.optuna_design

    charge = splice_charge(search, units)

    def described(design: Design) -> str:
        cost = "" if design.cost is None else f", cost {money(design.cost, units)}"
        grade = f", in {plain_text(design.grade)}" if design.grade else ""
        value = objective_value(design, optimum, search)
        charged = "" if by_cost or value == design.check.weight.total else f" ({weight(value, units)} with that charge)"
        return weight(design.check.weight.total, units) + charged + cost + grade

    best = described(own) if own else "none that passes"
    if own and final.check.passes and objective_value(final, optimum, search) > 0:
        excess = objective_value(own, optimum, search) / objective_value(final, optimum, search) - 1
        worse = "dearer" if by_cost else "more" if charge else "heavier"
        best += f" ({number(100 * excess, 2)}% {worse})" if excess > 1e-9 else ""
    facts = [
        ("Objective", f"least {optimum.objective}{charge}"),
        ("Final girder" if final.check.passes else "Nearest girder", described(final)),
        ("Optuna's own best", best),
    ]
    if optimum.lower_bound is not None and math.isfinite(optimum.lower_bound):
        bound = f"cost {money(optimum.lower_bound, units)}" if by_cost else weight(optimum.lower_bound, units)
        facts.append(("Lower bound", bound))
    status = "Proven optimal" if optimum.proven_optimal else "Not proven optimal" if final.check.passes else "Outcome"
    trials = f"{counted(len(optimum.history), 'trial')} ({sum(ok for _, ok in optimum.history):,} feasible"
    trials += f", {optimum.resumed_trials:,} resumed)" if optimum.resumed_trials else ")"
    spent = counted(optimum.sections, "section")
    if optimum.direct_solutions:
        spent += f", {counted(optimum.direct_solutions, 'direct panel solution')}"
    return [*facts, (status, plain_text(optimum.proof)), ("Effort", f"{trials}, {spent}")]


def objective_value(design: Design, optimum: Optimum, search: Search | None = None) -> float:
    """A cost already holds the price of the butt welds. A weight does not hold what the search charged for them."""
    if optimum.objective == "cost" and design.cost is not None:
        return design.cost
    return design.check.weight.total + (search.splice_weight * search.butt_welds(design.check.girder) if search else 0)


def splice_charge(search: Search | None, units: UnitSystem) -> str:
    """What a weight objective holds besides the weight, as a clause to follow it."""
    if not (search and search.charges_weight):
        return ""
    return f", plus {weight(search.splice_weight, units)} for each butt weld at a step"


def search_listings(optimum: Optimum, units: UnitSystem, search: Search | None = None) -> list[Listing]:
    """The trade-off fronts and the limit prices, where there are any."""
    listings = [_front(name, front, units) for name, front in optimum.fronts.items() if front]
    if optimum.limit_prices:
        by_cost = optimum.objective == "cost"
        other = ["Cost saved"] if by_cost else ["With the charge for steps"] * bool(splice_charge(search, units))
        header = ["Limit", "Utilisation", "Weight saved", *other]
        rows = [
            [name, utilization(price.utilization), weight(price.weight_saving, units)]
            + [(money if by_cost else weight)(price.saving, units)] * len(other)
            for name, price in sorted(optimum.limit_prices.items(), key=lambda item: -item[1].saving)
        ]
        listings.append(Listing("What easing each limit by 10% would save", header, rows, (1, 2, 3)))
    return listings


def _front(name: str, front: tuple[Design, ...], units: UnitSystem) -> Listing:
    stepped = any(design.check.girder.steps for design in front)

    def row(design: Design) -> dict[str, str]:
        check, section = design.check, design.check.girder.heaviest
        return {
            "Depth": quantity(check.girder.overall_depth, "length", units),
            "Stiffeners": str(len(check.girder.stiffeners)),
            "Weight": weight(check.weight.total, units) + ("" if check.passes else " FAILS"),
            "Butt welds": str(len(splices(check, *FLANGES))) * stepped,
            "Cost": "" if design.cost is None else money(design.cost, units),
            "Web": plate_size(web_plate(section), units),
            "Flanges": "\n".join(plate_size(plate, units) for _, _, plate in flanges(section)),
            "Grade": plain_text(design.grade),
        }

    rows = [row(design) for design in front]
    header = [column for column in rows[0] if any(one[column] for one in rows)]
    numeric = tuple(range(header.index("Web")))
    title = FRONT_TITLES[name] + ", with the plates of each girder's heaviest piece" * stepped
    return Listing(title, header, [[one[column] for column in header] for one in rows], numeric)


def extent(panel: Breathing, units: UnitSystem) -> str:
    return f"from {quantity(panel.start, 'span', units)} to {quantity(panel.end, 'span', units)}"


def sensitivity_listing(check: GirderCheck, name: str, units: UnitSystem) -> Listing:
    """What the verdict on the panel that governs a check rests on."""
    panel = check.governing_panels[name]
    estimated = panel.worst_shape_estimated
    ways = {
        "tolerance": f"At the fabrication tolerance, min(a, b)/{flatness_tolerance(panel.panel.beta):g}",
        "worst_shape": "With the worst shape" + (", scaled from a shorter panel" if estimated else " of imperfection"),
        "with_membrane": "With the in-plane stress range at the weld toe",
    }
    rows = [["As checked", utilization(check.checks[name].utilization), "the verdict"]]
    for way, value in panel.sensitivity.items():
        remark = "" if within_limit(value) else "over the limit"
        rows.append([ways[way], *(("", "not solved") if math.isnan(value) else (utilization(value), remark))])
    return Listing(
        f"What {name} rests on, in the panel {extent(panel, units)}", ["Assumption", "Util.", ""], rows, (1,)
    )


def panel_facts(panel: Panel, maximum: PanelLoad, minimum: PanelLoad | None, units: UnitSystem) -> Facts:
    """A panel and its load cycle."""

    def stresses(load: PanelLoad) -> str:
        sigma, tau = (quantity(stress, "stress", units) for stress in (load.sigma, load.tau))
        return f"σ = {sigma} at the top edge, τ = {tau}, ψ = {number(load.psi, 3)}"

    a, b, t = (quantity(side, "length", units) for side in (panel.length, panel.depth, panel.thickness))
    return [
        ("Panel", f"a = {a}, b = {b}, t = {t}"),
        ("Proportions", f"α = {number(panel.alpha, 3)}, β = {number(panel.beta)}"),
        ("Edges", f"{panel.flange_edges} at the flanges, {panel.stiffener_edges} at the stiffeners"),
        ("Maximum load", stresses(maximum)),
        ("Minimum load", stresses(minimum) if minimum else "none"),
    ]


def solution_facts(panel: Panel, solution: PanelSolution, units: UnitSystem) -> Facts:
    """How the panel responds."""

    def deflection(value: float) -> str:
        return f"{quantity(value, 'length', units, 3)} ({number(value / panel.thickness, 3)} t)"

    def pair(ranges: StressRanges) -> str:
        flange, stiffener = (quantity(stress, "stress", units) for stress in (ranges.flange, ranges.stiffener))
        return f"{flange} at the flanges, {stiffener} at the stiffeners"

    factor = solution.buckling_factor
    buckling = f"{number(factor)}: the maximum load is {'past' if factor < 1 else 'below'} buckling"
    ranges = {
        "Stress range": StressRanges(solution.flange_range, solution.stiffener_range),
        "Range at the weld toe": solution.toe,
        "Range over the gauge": solution.gauge,
    }
    added = f"{deflection(solution.added_deflection)} at the maximum load"
    if solution.largest_deflection > solution.added_deflection:
        added += f", and {deflection(solution.largest_deflection)} at the minimum"
    return [
        ("Buckling factor", buckling if math.isfinite(factor) else "none: no multiple of this load buckles the panel"),
        ("Initial deflection", ", ".join(filter(None, [deflection(abs(solution.initial).max()), solution.shape]))),
        ("Added deflection", added),
        *((label, pair(both)) for label, both in ranges.items() if both is not None),
    ]
