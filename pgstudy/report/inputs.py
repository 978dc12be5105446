"""A study's inputs in words, for the calculation report."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import zip_longest

from pgstudy.design.notes import out_of_flat
from pgstudy.design.problem import Problem, Search
from pgstudy.design.stock import Sizes
from pgstudy.mechanics.loads import Axles, Envelope, Lane, Load, Loading, Point, Train, Uniform
from pgstudy.mechanics.section import Section
from pgstudy.report import wording
from pgstudy.report.cutting import grade_of
from pgstudy.report.numbers import counted, magnitude, number, plain_text, quantity, size
from pgstudy.report.wording import Facts, Listing
from pgstudy.rules.deflection import DeflectionLimit, allowed
from pgstudy.rules.web_deflection import WebDeflection
from pgstudy.rules.welds import Weld
from pgstudy.units import UnitSystem


def problem_facts(problem: Problem, units: UnitSystem) -> Facts:
    """The span, the steel and the limits."""
    material, loading = problem.material, problem.loading
    stresses = (material.yield_stress, material.elastic_modulus, material.residual_stress)
    strength, modulus, residual = (quantity(stress, "stress", units) for stress in stresses)
    combinations = "; ".join(combination.name for combination in problem.combinations)
    spans, tensile = wording.spans(loading, units, 5), material.tensile_strength
    steel = f"F_y = {strength}, E = {modulus}, ν = {number(material.poisson)}"
    has_residual = problem.extras.uses_residual_stress and not problem.stages
    facts = [
        ("Rules", problem.rules.title),
        ("Load combinations", combinations),
        ("Spans", f"{spans}, continuous") if loading.piers else ("Span", f"{spans}, simply supported"),
        (wording.braces(problem), wording.bracing(loading, units)),
        ("Loaded flange", "free to rotate" if loading.flange_rotates else "held against rotation"),
        ("Steel", f"{steel}, residual stress σ_r = {residual}" if has_residual else steel),
        *([("Tensile strength", f"F_u = {quantity(tensile, 'stress', units)}")] if tensile else []),
        ("Flange-web welds", _weld(problem.weld, units)),
        ("Density", quantity(material.density, "density", units)),
        ("Live-load deflection", _deflection(problem.deflection_limit, loading.span, units)),
        ("Total deflection", _deflection(problem.total_deflection_limit, loading.span, units)),
        ("Web deflection", _web_deflection(problem.web_deflection_limit, units)),
        ("Fatigue", _fatigue(problem, units)),
    ]
    own = problem.extras.described(problem.material, problem.weld, problem.fatigue, partial(quantity, units=units))
    return list((dict(facts) | own).items())


def _weld(weld: Weld, units: UnitSystem) -> str:
    if weld.full_penetration:
        return "full penetration"
    leg = "sized for their load" if weld.leg is None else f"of {size(weld.leg, units)} {units.label('length')}"
    return f"a pair of fillets {leg}, with F_EXX = {quantity(weld.electrode, 'stress', units)}"


def _deflection(limit: DeflectionLimit | None, span: float, units: UnitSystem) -> str:
    if limit is None:
        return "not checked"
    length, ratio = allowed(limit, span)
    return f"at most span/{number(ratio, grouped=False)}" if ratio else f"at most {quantity(length, 'length', units)}"


def _web_deflection(limit: WebDeflection | None, units: UnitSystem) -> str:
    if limit is None:
        return "not checked"
    size = f"{limit.of}/{number(limit.value, grouped=False)}" if limit.of else quantity(limit.value, "length", units)
    return f"at most {size}, added under dead plus live load"


def _fatigue(problem: Problem, units: UnitSystem) -> str:
    truck = "under the bridge's fatigue truck"
    if (fatigue := problem.fatigue) is None:
        return truck if problem.bridge else "not checked"
    own, share = fatigue.web_stress_range, f"{number(100 * fatigue.live_fraction)}%"
    limit = f"category {fatigue.web_category}" if own is None else f"a range of {quantity(own, 'stress', units)}"
    load = f"{share} of the {'fatigue' if 'fatigue' in problem.loading.cases else 'live'} load"
    life = problem.extras.fatigue_life(partial(quantity, units=units))
    cycles = (
        f"{load}, times {life}" if life else f"{number(fatigue.cycles, grouped=units.name == 'US')} cycles of {load}"
    )
    parts = [f"{truck}, and {share} of any other live load" if problem.bridge else cycles]
    parts += [f"web edges against {limit}"] * fatigue.solver
    parts += [f"each panel starts {out_of_flat(fatigue)}"] * bool(fatigue.solver or problem.web_deflection_limit)
    return "; ".join(parts)


def load_listings(loading: Loading, units: UnitSystem) -> list[Listing]:
    """The loads, and then each table of moments and shears among them."""
    rows = [
        [load.case, _load(load, loading, units), number(load.factor), f"{number(100 * load.impact)}%"]
        for load in loading.loads
    ]
    if loading.self_weight:
        rows.append(["dead", "Weight of the web and flanges", "1", "0%"])
    tables = [_envelope(load, units) for load in loading.loads if isinstance(load, Envelope)]
    return [Listing("Loads", ["Case", "Load", "Factor", "Impact"], rows, (2, 3)), *tables]


def staged_load_listings(
    loading: Loading, names: Sequence[str], decks: str, words: Mapping[str, str], units: UnitSystem
) -> list[Listing]:
    """The same by the code's `words`, with the loads' `names`. `decks` is the weight of any deck that is weighed."""
    (listing, *tables), rows = load_listings(loading, units), []
    parts = [f"dead_{load.stage}" if load.case == "dead" else load.case for load in loading.loads]
    for (case, *cells), part, name in zip_longest(listing.rows, parts, names):
        rows.append([f"{case} ({words[part or 'dead_steel']})" if case != "total" else case, name or "", *cells])
    if decks:
        rows.append([f"dead ({words['dead_steel']})", "", f"Weight of the slab and haunch, {decks}", "1", "0%"])
    listing = Listing("Loads on one girder", ["Case", "Name", *listing.header[1:]], rows, (3, 4))
    return [wording.without_blanks(listing), *tables] if rows else []


def _load(load: Load, loading: Loading, units: UnitSystem) -> str:
    match load:
        case Uniform():
            start, end = (quantity(x, "span", units, 5) for x in (load.start, min(load.end, loading.span)))
            return f"Uniform{f' from {start} to {end}' * load.is_partial}, {_swing(load, 'line_load', units)}"
        case Point():
            text = f"Point load at {quantity(load.position, 'span', units, 5)}, {_swing(load, 'force', units)}"
            if load.bearing_length is None:
                return text
            stiffener = " with no stiffener" * (load in loading.bare_points)
            return f"{text}, bearing on {quantity(load.bearing_length, 'length', units)}{stiffener}"
        case Lane():
            return f"Lane, {quantity(load.value, 'line_load', units)} wherever it does the most harm"
        case Axles():
            trains = "; or ".join(_train(train, loading, units) for train in load.trains)
            return f"{plain_text(load.name) or 'Axles'}, in either direction: {trains}{_wheels(load, units)}"
    return "Moments and shears from the table below"


def _wheels(load: Axles, units: UnitSystem) -> str:
    parts = [] if load.bearing_length is None else [quantity(load.bearing_length, "length", units)]
    if rail := load.rail:
        height, foot = (quantity(length, "length", units) for length in (rail.height, rail.foot))
        parts.append(f"a rail {height} high, with a foot of {foot} and I = {quantity(rail.inertia, 'inertia', units)}")
    return f". Wheels bear on {', under '.join(parts)}" if parts else ""


def _swing(load: Uniform | Point, dimension: str, units: UnitSystem) -> str:
    text = quantity(load.value, dimension, units)
    if swing := load.pulsation:
        text = f"pulsating from {quantity(swing.min_value, dimension, units)} to {text}"
        if swing.frequency:
            text += f" at {quantity(swing.frequency, 'frequency', units)}, with {number(100 * swing.damping)}% damping"
    return text


def _train(train: Train, loading: Loading, units: UnitSystem) -> str:
    def listed(values: tuple[float, ...], dimension: str) -> str:
        return f"{' + '.join(magnitude(value, dimension, units) for value in values)} {units.label(dimension)}"

    text = listed(train.weights, "force") + (f" spaced at {listed(train.spacings, 'span')}" if train.spacings else "")
    return text + (f", or up to {listed(train.longest, 'span')}" if train.longest and loading.piers else "")


def _envelope(table: Envelope, units: UnitSystem) -> Listing:
    columns = [
        (f"{name} ({units.label(dimension)})", [magnitude(value, dimension, units) for value in values])
        for name, values, dimension in (
            ("x", table.x, "span"),
            ("Greatest moment", table.moment_max, "moment"),
            ("Least moment", table.moment_min, "moment"),
            ("Greatest shear", table.shear_max, "force"),
            ("Least shear", table.shear_min, "force"),
        )
        if values is not None
    ]
    rows = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]
    title = f"Moments and shears of the {table.case} load" + (f" ({plain_text(table.name)})" if table.name else "")
    return Listing(title, [name for name, _ in columns], rows, tuple(range(len(columns))))


def section_facts(section: Section, units: UnitSystem) -> Facts:
    top, bottom = (quantity(modulus, "modulus", units) for modulus in (section.top_modulus, section.bottom_modulus))
    area, web = (quantity(area, "area", units) for area in (section.area, section.web_area))
    return [
        ("Area", f"A = {area}, of which the web has A_w = {web}"),
        ("Neutral axis", f"{quantity(section.web_above, 'length', units)} below the top of the web"),
        ("Second moment of area", f"I = {quantity(section.inertia, 'inertia', units)}"),
        ("Section moduli", f"{top} at the top, {bottom} at the bottom"),
    ]


def _step_facts(problem: Problem, search: Search, units: UnitSystem) -> Facts:
    facts = []
    if search.flange_steps:
        grid = quantity(problem.stock.step_grid, "length", units)
        facts.append(("Flange steps", f"at most {search.flange_steps} in each flange and span, on a grid of {grid}"))
    if search.field_splices:
        facts.append(("Field splices", f"at {wording.positions(list(search.field_splices), units)}"))
    if search.is_stepped:
        facts.append(("Shortest plate", quantity(problem.stock.min_piece, "span", units)))
    if search.flange_steps and search.objective == "weight":
        facts.append(
            ("Charge for a butt weld", f"{wording.weight(search.splice_weight, units)}, in the objective alone")
        )
    if search.splice_price:
        facts.append(("Price of a butt weld", wording.money(search.splice_price, units)))
    return facts


def catalogue_facts(problem: Problem, search: Search, units: UnitSystem) -> Facts:
    """What the search could choose from."""

    def choices(sizes: Sizes) -> str:
        reach = " to ".join(size(one, units) for one in sorted({min(sizes), max(sizes)}))
        return f"{reach} {units.label('length')} ({counted(len(sizes), 'size')})"

    def plates(widths: Sizes, thicknesses: Sizes) -> str:
        return f"{choices(widths)} by {choices(thicknesses)}"

    stock = problem.stock
    grid, spacing = (quantity(length, "length", units) for length in (stock.stiffener_grid, stock.min_spacing))
    flanges = plates(stock.flange_width, stock.flange_thickness)
    facts = [("Webs", plates(stock.web_depth, stock.web_thickness))]
    if search.unequal_flanges:
        widths = search.bottom_flange_width or stock.flange_width
        bottom = plates(widths, search.bottom_flange_thickness or stock.flange_thickness)
        facts += [("Top flanges", flanges), ("Bottom flanges", bottom)]
    else:
        facts.append(("Equal flanges", flanges))
    facts += [
        ("Stiffener plates", plates(stock.stiffener_width, stock.stiffener_thickness)),
        ("Stiffener positions", f"on a grid of {grid}, at least {spacing} apart"),
    ]
    facts += _step_facts(problem, search, units)
    if search.grades:
        per_weight = units.convert(1.0, "weight")
        grades = [
            (
                plain_text(grade.name) or grade_of(problem, grade.yield_stress)
                if problem.material.grading
                else f"{plain_text(grade.name)} {quantity(grade.yield_stress, 'stress', units)}".lstrip()
            )
            + (f" at {number(grade.price / per_weight)} per {units.label('weight')}" if grade.price else "")
            for grade in search.grades
        ]
        facts.append(("Steels", "; ".join(grades)))
    if search.stiffener_price:
        facts.append(("Price of a pair", wording.money(search.stiffener_price, units)))
    if search.max_depth is not None:
        facts.append(("Overall depth", f"at most {quantity(search.max_depth, 'length', units)}"))
    if search.max_stiffeners is not None:
        facts.append(("Intermediate stiffeners", f"at most {counted(search.max_stiffeners, 'pair')}"))
    return [*facts, ("Seed", str(search.seed))]
