"""The [search] and [chart] of an optimize study."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pgstudy.design.problem import Grade, Problem, Search
from pgstudy.design.stock import STOCKS, Stock, stock_for
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.rules import RuleSet
from pgstudy.study import limits, measures
from pgstudy.study.codes import Codes
from pgstudy.study.girder import read_stock_name
from pgstudy.study.grades import Grades, is_name
from pgstudy.study.keys import Keys
from pgstudy.study.problem import Axes, read_material, read_problem, warn_if_deep
from pgstudy.study.sets import read_set
from pgstudy.study.spans import Spans
from pgstudy.study.steps import read_price, read_steps
from pgstudy.study.web import read_web_deflections
from pgstudy.study.welds import read_weld

_SIZES = {
    "web_depth": measures.DEPTH,
    "web_thickness": measures.THICKNESS,
    "flange_width": measures.WIDTH,
    "flange_thickness": measures.THICKNESS,
    "stiffener_width": measures.WIDTH,
    "stiffener_thickness": measures.THICKNESS,
    "bearing_thickness": measures.THICKNESS,
}
_BOTTOM_SIZES = {"bottom_flange_width": measures.WIDTH, "bottom_flange_thickness": measures.THICKNESS}
_FRONTS = ("depth", "stiffeners")
_CHART_AXES = ("span", "yield_stress", "web_deflection", "imperfection")


def read_optimization(root: Keys, rules: RuleSet) -> tuple[Problem | None, Search, Axes | None]:
    chart = root.table("chart") if root.has("chart") else None
    axes = {k: read_set(chart, k, measures.AXES[k]) for k in ("span", "yield_stress") if chart and chart.has(k)}
    known, codes = Grades.of(rules), Codes(rules)
    if charts_grades := bool(chart and known.given(chart)):
        assert chart
        axes["yield_stress"] = known.read_axis(chart)
    if of_web := read_web_deflections(chart) if chart and chart.has("web_deflection") else []:
        axes["web_deflection"] = tuple(limit.value for limit in of_web)
    keys = root.table("search")
    steel_price = keys.optional("steel_price", measures.STEEL_PRICE) or 0.0
    grades, named = _read_grades(keys, steel_price, known)
    stresses = axes.get("yield_stress") if grades is None else tuple(grade.yield_stress for grade in grades)
    material = read_material(root, stresses, codes=codes, named=named or charts_grades)
    setting = read_problem(root, material, rules, axes)
    problem, spans = setting.problem, setting.spans
    stock = _read_stock(keys, spans, rules)
    priced = (Grade(float(material.yield_stress), steel_price),) if steel_price else ()
    composite = bool(problem and problem.deck and problem.deck.composite)
    stock, search = read_steps(keys, spans, stock, _read_search(keys, spans, grades or priced, composite))
    _check_catalogue(keys, stock, search)
    weld = read_weld(keys, codes)
    problem = problem and replace(problem, stock=stock, weld=weld)
    if chart is None:
        return problem, search, None
    if of_web:
        with chart.at("web_deflection"):
            problem = problem and replace(problem, web_deflection_limit=of_web[0])
    if chart.has("imperfection"):
        axes["imperfection"] = read_set(chart, "imperfection", measures.CHARTED_FLATNESS)
        if not root.has("fatigue"):
            chart.fail("imperfection", "this is a setting of [fatigue]. Add that table, or remove this axis.")
        elif problem and problem.fatigue and not (problem.fatigue.solver or problem.web_deflection_limit):
            mend = "Write solver = true in [fatigue], limit web_deflection, or remove this axis."
            chart.fail("imperfection", f"no check depends on it. {mend}")
    _check_chart(chart, axes, search, bool(grades))
    steel = grades[0].yield_stress if grades else float(material.yield_stress)
    return problem, search, {"span": (spans.total,), "yield_stress": (steel,)} | axes


def _read_grades(keys: Keys, steel_price: float, known: Grades) -> tuple[tuple[Grade, ...] | None, bool]:
    """None unless the search chooses the steel, and whether they are among the `known` grades of the rules."""
    if keys.has("grades"):
        keys.refuse("yield_stress", "grades and yield_stress are both given. Keep one of them.")
    key = "grades" if keys.has("grades") else "yield_stress"
    if not keys.has(key):
        return None, False
    raw = keys.get(key)
    if isinstance(raw, Mapping) and "from" in raw:
        found = [Grade(stress, steel_price) for stress in read_set(keys, key, measures.YIELD_STRESS)]
        with keys.at(key):
            limits.enforce(len(found), limits.GRADES, "grades", "Give fewer.")
        return tuple(found), False
    if raw == []:
        keys.fail(key, "the list is empty. Give the yield stresses to choose from, or remove it.")
    grades: dict[Grade, Any] = {}
    named = set()
    for label, item in keys.items(key, limits.GRADES):
        if isinstance(item, Mapping):
            table = keys.nested(label, item)
            by_name = known.given(table)
            stress = known.read(table) if by_name else table.number("yield_stress", measures.YIELD_STRESS)
            price = table.optional("price", measures.STEEL_PRICE) or steel_price
            name = table.text("name") if table.has("name") else str(table.resolved.get("grade", ""))
            grade, item = Grade(stress, price, name), table.resolved
        elif by_name := key == "grades" and is_name(item):
            grade = Grade(known.value(keys, label, item), steel_price, item := item.strip())
        else:
            grade = Grade(keys.value(label, item, measures.YIELD_STRESS), steel_price)
        if grade not in grades and any(grade.yield_stress == other.yield_stress for other in grades):
            keys.fail(label, "another grade has the same yield stress. Keep one of them.")
        grades.setdefault(grade, item)
        named.add(by_name)
    if len(named) > 1 and known.extras.grades:
        keys.fail(key, "some are named, and some are plain yield stresses. Give all of them the same way.")
    rising = sorted(grades, key=lambda grade: grade.yield_stress)
    keys.resolved[key] = [grades[grade] for grade in rising]
    return tuple(rising), any(named)


def _read_stock(keys: Keys, spans: Spans, rules: RuleSet) -> Stock:
    stock = stock_for(STOCKS[read_stock_name(keys, "US" if keys.reading.system == "US" else "metric")], rules)
    given: dict[str, Any] = {key: read_set(keys, key, measure) for key, measure in _SIZES.items() if keys.has(key)}
    given |= {k: keys.number(k, measures.STIFFENER_GRID) for k in ("stiffener_grid", "min_spacing") if keys.has(k)}
    stock = replace(stock, **given)
    with keys.at("stiffener_grid"):
        nodes = spans.longest / stock.stiffener_grid
        limits.enforce(nodes, limits.STIFFENER_NODES, "places for a stiffener on the span", "Give a coarser grid.")
    warn_if_deep(keys, "web_depth", spans.shortest, min(stock.web_depth, default=math.nan))
    return stock


def _read_search(keys: Keys, spans: Spans, grades: tuple[Grade, ...], composite: bool) -> Search:
    usual = Search()
    given: dict[str, Any] = {k: read_set(keys, k, measure) for k, measure in _BOTTOM_SIZES.items() if keys.has(k)}
    unequal = keys.flag("unequal_flanges", composite or bool(given))
    if given and not unequal:
        keys.fail(
            "unequal_flanges", "it is false, yet the bottom flange has its own sizes. Make it true, or remove them."
        )
    if keys.has("max_stiffeners"):
        given["max_stiffeners"] = keys.whole("max_stiffeners", 0, limits.STIFFENERS * spans.number)
    given["objective"] = keys.choice("objective", ("weight", "cost"), usual.objective)
    prices = [grade.price for grade in grades]
    if (given["objective"] == "cost" or any(prices)) and not (prices and all(prices)):
        mend = 'Give steel_price, such as "0.90 /lb" or "2.10 /kg", or a price for every grade.'
        keys.fail("objective" if given["objective"] == "cost" else "grades", f"a cost needs the steel's price. {mend}")
    chosen = {keys.match(label, raw, _FRONTS) for label, raw in keys.items("fronts", 10)}
    keys.resolved["fronts"] = [front for front in _FRONTS if front in chosen]
    return Search(
        unequal_flanges=unequal,
        grades=grades,
        max_depth=keys.optional("max_depth", measures.DEPTH),
        stiffener_price=read_price(keys, "stiffener_price"),
        fronts=tuple(keys.resolved["fronts"]),
        front_points=keys.whole("front_points", 2, limits.FRONT_POINTS, usual.front_points),
        sensitivity=keys.flag("sensitivity", usual.sensitivity),
        trials=keys.whole("trials", 1, limits.TRIALS, usual.trials),
        seed=keys.whole("seed", 0, 2**32 - 1, usual.seed),
        max_solutions=keys.whole("max_solutions", 0, limits.PANEL_SOLUTIONS, usual.max_solutions),
        **given,
    )


def _check_catalogue(keys: Keys, stock: Stock, search: Search) -> None:
    widths = search.bottom_flange_width or stock.flange_width
    lists = [stock.web_depth, stock.web_thickness, stock.flange_width, stock.flange_thickness]
    lists += [widths, search.bottom_flange_thickness or stock.flange_thickness] if search.unequal_flanges else []
    with keys.at(""):
        sections = math.prod(map(len, lists)) * max(len(search.grades), 1)
        limits.enforce(sections, limits.SECTIONS, "sections in the catalogue", "Give fewer plate sizes or grades.")
    with keys.at("stiffener_width"):
        plates = len(stock.stiffener_width) * max(len(stock.stiffener_thickness), len(stock.bearing_thickness))
        limits.enforce(plates, limits.STIFFENER_PLATES, "stiffener plates", "Give fewer widths or thicknesses.")
    thinnest = [
        min(sizes or stock.flange_thickness, default=math.nan) for sizes in ((), search.bottom_flange_thickness)
    ]
    shallowest = min(stock.web_depth, default=math.nan) + sum(thinnest)
    if search.max_depth is not None and search.max_depth < shallowest - SAME_PLACE:
        least = measures.length_text(shallowest, keys.reading.system, "length")
        keys.fail("max_depth", f"the shallowest section is {least} deep overall. Raise it, or list shallower webs.")
    thickest = max(stock.web_thickness, default=math.nan)
    if thickest >= min(stock.web_depth, default=math.nan):
        keys.fail(
            "web_thickness", "the thickest web is no thinner than the least web_depth. Check both, and their units."
        )
    elif thickest >= min(stock.flange_width + widths, default=math.nan):
        keys.fail(
            "flange_width", "the narrowest flange is no wider than the thickest web. Check both, and their units."
        )


def _check_chart(chart: Keys, axes: Axes, search: Search, chooses_steel: bool) -> None:
    if not chart.data.keys() & {*_CHART_AXES, "grade"}:
        chart.require("span", f"A chart needs values of one or more of: {', '.join(_CHART_AXES)}.")
    if search.fronts or search.sensitivity:
        chart.fail("", "a chart cannot go with fronts or sensitivity in [search]. Run them as two studies.")
    if "yield_stress" in axes and chooses_steel:
        mend = "Remove this axis, or the grades from [search]."
        chart.fail(
            "grade" if "grade" in chart.data else "yield_stress",
            f"the chart sets the steel, so the search cannot choose it. {mend}",
        )
    with chart.at(""):
        limits.enforce(math.prod(map(len, axes.values())), limits.CHART_POINTS, "points", "Give fewer values.")
