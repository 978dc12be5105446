"""Results as plain data for strict JSON, in the output units."""

import math
from typing import Any

from pgstudy.design.problem import Girder, Stiffener
from pgstudy.design.results import Breathing, CheckResult, Design, GirderCheck, Optimum
from pgstudy.mechanics.section import Plate
from pgstudy.study.model import PanelStudy
from pgstudy.units import UnitSystem, tidy
from pgstudy.web import Panel, PanelSolution, StressRanges

Data = dict[str, Any]

_PANEL_KEYS = {"web_fatigue": "breathing", "web_deflection": "deflected_panel"}
_SPELT_OUT = str.maketrans({"α": "alpha", "λ": "lambda", "σ": "sigma", "τ": "tau"})


class _Converter:
    """Turns internal values into plain numbers, and remembers the units that they are in."""

    def __init__(self, units: UnitSystem) -> None:
        self.units = units
        self.labels = {"system": units.name}

    def __call__(self, value: float | None, dimension: str = "ratio") -> float | None:
        if label := self.units.label(dimension):
            self.labels[dimension] = label
        if value is None or not math.isfinite(converted := float(self.units.convert(value, dimension))):
            return None
        return tidy(converted)


def check_data(check: GirderCheck, units: UnitSystem) -> Data:
    """A checked girder. A number that is not finite becomes None."""
    return _check(check, _Converter(units))


def optimum_data(optimum: Optimum, units: UnitSystem) -> Data:
    """The answer as `check_data` gives it, with the search. `lower_bound` and `saving` are in the objective."""
    plain = _Converter(units)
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
    plain = _Converter(study.units)
    response = _response(study.panel, solution, plain)
    return {"units": plain.labels, "theory": study.theory, **response, "warnings": list(solution.warnings)}


def _response(panel: Panel, solution: PanelSolution, plain: _Converter) -> Data:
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


def _governing(governing: Breathing, utilization: float, plain: _Converter) -> Data:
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


def _check(check: GirderCheck, plain: _Converter) -> Data:
    midspan = check.problem.loading.span / 2
    parts = ("web", "flanges", "stiffeners", "bearing_stiffeners", "total")
    data = {
        "units": plain.labels,
        "rules": check.problem.rules.name,
        "passes": check.passes,
        "girder": _girder(check.girder, check.problem.material.yield_stress, plain),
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
    }
    for name, panel in check.governing_panels.items():
        data[_PANEL_KEYS[name]] = _governing(panel, check.checks[name].utilization, plain)
    if check.reference:
        data["reference"] = {
            name.translate(_SPELT_OUT): plain(value, dimension)
            for name, (value, dimension, _) in check.reference.items()
        }
    return data


def _result(result: CheckResult, midspan: float, plain: _Converter) -> Data:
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
    }


def _girder(girder: Girder, yield_stress: float, plain: _Converter) -> Data:
    def sides(plate: Plate | None) -> Data:
        return {side: plain(getattr(plate, side, None), "length") for side in ("width", "thickness")}

    def pairs(stiffeners: tuple[Stiffener, ...]) -> list[Data]:
        return [{"position": plain(one.position, "length"), **sides(one.plate)} for one in stiffeners]

    section = girder.section
    return {
        "yield_stress": plain(yield_stress, "stress"),
        "web": {"depth": plain(section.depth, "length"), "thickness": plain(section.thickness, "length")},
        "top_flange": sides(section.top),
        "bottom_flange": sides(section.bottom),
        "stiffeners": pairs(girder.stiffeners),
        "bearing_stiffeners": pairs(girder.bearing_stiffeners),
    }


def _price(design: Design, plain: _Converter) -> Data:
    cost = {} if design.cost is None else {"cost": plain(design.cost)}
    return cost | ({"grade": design.grade} if design.grade else {})


def _point(design: Design, plain: _Converter) -> Data:
    check = design.check
    return {
        "weight": plain(check.weight.total, "weight"),
        "depth": plain(check.girder.section.overall_depth, "length"),
        "stiffeners": len(check.girder.stiffeners),
        "passes": check.passes,
        **_price(design, plain),
        "girder": _girder(check.girder, check.problem.material.yield_stress, plain),
    }
