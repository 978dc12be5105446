"""Results as plain data for strict JSON, in the output units."""

from collections.abc import Iterable

from pgstudy.design.problem import Problem, Stiffener
from pgstudy.design.results import Breathing, CheckResult, Design, GirderCheck, Optimum
from pgstudy.mechanics.section import Plate, Section
from pgstudy.report.along_data import along_data
from pgstudy.report.converter import Converter
from pgstudy.report.converter import Data as Data
from pgstudy.report.cutting import FLANGES, Cut, connection_plates, cutting_list, grade_of, splices
from pgstudy.study.model import PanelStudy
from pgstudy.units import UnitSystem
from pgstudy.web import Panel, PanelSolution, StressRanges

_PANEL_KEYS = {"web_fatigue": "breathing", "web_deflection": "deflected_panel"}
_SPELT_OUT = str.maketrans({"α": "alpha", "λ": "lambda", "σ": "sigma", "τ": "tau"})


def check_data(check: GirderCheck, units: UnitSystem) -> Data:
    """A checked girder. A number that is not finite becomes None."""
    return _check(check, Converter(units))


def optimum_data(optimum: Optimum, units: UnitSystem) -> Data:
    """The answer as `check_data` gives it, with the search. `lower_bound` and `saving` are in the objective."""
    plain = Converter(units)
    objective = "weight" if optimum.objective == "weight" else "ratio"
    own = optimum.optuna_design
    data = _check(optimum.design.check, plain) | _price(optimum.design, plain)
    data["search"] = {
        "objective": optimum.objective,
        "trials": len(optimum.history),
        "resumed_trials": int(optimum.resumed_trials),
        "optuna_weight": plain(own.check.weight.total if own else None, "weight"),
        **({"optuna_cost": plain(own.cost if own else None)} if "cost" in data else {}),
        "lower_bound": plain(optimum.lower_bound, objective),
        "proven_optimal": bool(optimum.proven_optimal),
        "proof": optimum.proof,
        "sections": int(optimum.sections),
        "direct_solutions": int(optimum.direct_solutions),
    }
    if optimum.fronts:
        data["fronts"] = {name: [_point(one, plain) for one in front] for name, front in optimum.fronts.items()}
    if optimum.limit_prices:
        data["limit_prices"] = {
            name: {
                "utilization": plain(price.utilization),
                "saving": plain(price.saving, objective),
                "weight_saving": plain(price.weight_saving, "weight"),
            }
            for name, price in optimum.limit_prices.items()
        }
    return data


def panel_data(study: PanelStudy, solution: PanelSolution) -> Data:
    """A solved panel. `buckling_factor` is None where no multiple of the load buckles it."""
    plain = Converter(study.units)
    response = _response(study.panel, solution, plain)
    return {"units": plain.labels, "theory": study.theory, **response, "warnings": list(solution.warnings)}


def _response(panel: Panel, solution: PanelSolution, plain: Converter) -> Data:
    ranges = {
        "stress_range": StressRanges(solution.flange_range, solution.stiffener_range),
        "toe_stress_range": solution.toe,
        "gauge_stress_range": solution.gauge,
    }
    return {
        "alpha": plain(panel.alpha),
        "beta": plain(panel.beta),
        "mesh": list(solution.mesh),
        "buckling_factor": plain(solution.buckling_factor),
        "initial_deflection": plain(abs(solution.initial).max(), "length"),
        "initial_shape": solution.shape,
        "added_deflection": plain(solution.added_deflection, "length"),
        "largest_deflection": plain(solution.largest_deflection, "length"),
        **{
            name: {"flange": plain(pair.flange, "stress"), "stiffener": plain(pair.stiffener, "stress")}
            for name, pair in ranges.items()
            if pair is not None
        },
    }


def _governing(governing: Breathing, utilization: float, plain: Converter) -> Data:
    loads = {"max": governing.maximum, "min": governing.minimum}
    return {
        "from": plain(governing.start, "length"),
        "to": plain(governing.end, "length"),
        **{
            name: {"sigma": plain(load.sigma, "stress"), "tau": plain(load.tau, "stress"), "psi": plain(load.psi)}
            for name, load in loads.items()
        },
        **_response(governing.panel, governing.solution, plain),
        "utilization": plain(utilization),
        "sensitivity": {way: plain(value) for way, value in governing.sensitivity.items()},
        "worst_shape_estimated": governing.worst_shape_estimated,
    }


def _check(check: GirderCheck, plain: Converter) -> Data:
    midspan, deck = check.problem.loading.span / 2, check.problem.deck
    parts = ("web", "flanges", "stiffeners", "bearing_stiffeners", "total")
    data: Data = {
        "units": plain.labels,
        "rules": check.problem.rules.name,
        "edition": check.problem.rules.title,
        "passes": check.passes,
        "girder": _girder(check, plain),
        "weight": {part: plain(getattr(check.weight, part), "weight") for part in parts},
        "checks": {name: _result(result, midspan, plain) for name, result in check.checks.items()},
        "not_checked": list(check.not_checked),
        "dynamics": {
            "natural_frequency": plain(check.natural_frequency, "frequency"),
            "load_factors": [
                {"frequency": plain(frequency, "frequency"), "factor": plain(factor)}
                for frequency, factor in check.load_factors
            ],
        },
        "warnings": list(check.warnings),
        "cutting_list": [_cut(cut, check.problem, plain) for cut in cutting_list(check)],
        **(along_data(check.diagrams, deck.studs if deck else None, plain) if check.diagrams else {}),
    }
    if check.articles:
        data["articles"] = [{"check": one.clause.name, **_result(one, midspan, plain)} for one in check.articles]
    if check.weight_per_deck_area is not None:
        data["weight"]["per_deck_area"] = plain(check.weight_per_deck_area, "area_weight")
    for name, panel in check.governing_panels.items():
        data[_PANEL_KEYS[name]] = _governing(panel, check.checks[name].utilization, plain)
    if check.reference:
        data["reference"] = {
            name.translate(_SPELT_OUT): plain(value, dimension)
            for name, (value, dimension, _) in check.reference.items()
        }
    return data


def _result(result: CheckResult, midspan: float, plain: Converter) -> Data:
    dimension = result.clause.dimension
    return {
        "demand": plain(result.demand, dimension),
        "capacity": plain(result.capacity, dimension),
        "unit": plain.units.label(dimension),
        "utilization": plain(result.utilization),
        "passes": result.passes,
        "position": plain(midspan if result.position is None else result.position, "length"),
        "source": result.clause.source,
        **({"combination": result.combination} if result.combination else {}),
        **({"case": result.case} if result.case else {}),
    }


def _girder(check: GirderCheck, plain: Converter) -> Data:
    girder, problem, material = check.girder, check.problem, check.problem.material

    def sides(plate: Plate | None) -> Data:
        return {side: plain(getattr(plate, side, None), "length") for side in ("width", "thickness")}

    def pairs(stiffeners: tuple[Stiffener, ...]) -> list[Data]:
        return [
            {"position": plain(one.position, "length"), **sides(one.plate), **graded(one.plate)} for one in stiffeners
        ]

    def graded(plate: Plate | None) -> Data:
        if plate is None or not material.grading:
            return {}
        return _steel(problem, material.yield_at(plate.thickness), plate.thickness, plain)

    def sizes(section: Section) -> Data:
        web = {"depth": plain(section.depth, "length"), "thickness": plain(section.thickness, "length")}
        return {"web": web, "top_flange": sides(section.top), "bottom_flange": sides(section.bottom)}

    def piece(start: float, end: float, section: Section, leg: float | None) -> Data:
        top, web, bottom = section.steels_of(material)
        steels = (web, section.thickness), (top, section.top.thickness), (bottom, section.bottom.thickness)
        plates = zip(sizes(section).items(), steels, strict=True)
        return {
            "from": plain(start, "length"),
            "to": plain(end, "length"),
            **{name: plate | _steel(problem, *steel, plain) for (name, plate), steel in plates},
            "weld_leg": plain(leg, "length"),
        }

    stiffeners = pairs(girder.stiffeners)
    if check.problem.stages:
        frames = connection_plates(check)
        for one, pair in zip(girder.stiffeners, stiffeners, strict=True):
            pair["connection_plate"] = one in frames
    pieces = girder.pieces(check.problem.loading.span)
    legs: Iterable[float | None] = check.weld_legs or [None] * len(pieces)
    return {
        **_steel(problem, material.yield_stress, 0.0, plain),
        **sizes(girder.heaviest),
        "stiffeners": stiffeners,
        "bearing_stiffeners": pairs(girder.bearing_stiffeners),
        "pieces": [piece(*one, leg) for one, leg in zip(pieces, legs, strict=True)],
        "overall_depth": plain(girder.overall_depth, "length"),
        "weld_leg": plain(max(check.weld_legs, default=None), "length"),
        "flange_butt_welds": len(splices(check, *FLANGES)),
    }


def _steel(problem: Problem, stress: float, thickness: float, plain: Converter) -> Data:
    grade = grade_of(problem, stress, thickness)
    return {"yield_stress": plain(stress, "stress")} | ({"grade": grade} if grade else {})


def _cut(cut: Cut, problem: Problem, plain: Converter) -> Data:
    return {
        "part": cut.part,
        "count": cut.number,
        "width": plain(cut.plate.width, "length"),
        "thickness": plain(cut.plate.thickness, "length"),
        "length": plain(cut.length, "length"),
        **_steel(problem, cut.yield_stress, cut.plate.thickness, plain),
        "weight": plain(cut.weight, "weight"),
        "positions": plain.each(cut.places, "length"),
    }


def _price(design: Design, plain: Converter) -> Data:
    cost = {} if design.cost is None else {"cost": plain(design.cost)}
    return cost | ({"grade": design.grade} if design.grade else {})


def _point(design: Design, plain: Converter) -> Data:
    check = design.check
    return {
        "weight": plain(check.weight.total, "weight"),
        "depth": plain(check.girder.overall_depth, "length"),
        "stiffeners": len(check.girder.stiffeners),
        "passes": check.passes,
        **_price(design, plain),
        "girder": _girder(check, plain),
    }
