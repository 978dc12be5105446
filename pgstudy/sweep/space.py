"""The design space: what the rules permit at each grid point and, with loads, the girder that stands there."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from pgstudy.design.check import ORDER
from pgstudy.design.member import Member
from pgstudy.design.notes import loading_warnings, warnings
from pgstudy.design.problem import Problem
from pgstudy.mechanics.buckling import BENDING_COEFFICIENT, euler_stress, shear_coefficient
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules import RuleSet
from pgstudy.rules.base import stages_of, within_limit
from pgstudy.rules.extras import extras_of
from pgstudy.search.edges import edge, edge_warning
from pgstudy.sweep.caveats import along_axes, under_least_plates, without_repeats
from pgstudy.sweep.grid import AXES, Grid, check_spans, check_web_limits, is_beyond_surface, on_span
from pgstudy.sweep.job import Job, Variable, of_bridge
from pgstudy.sweep.sizing import GOVERNING, Shapes, check_names, size_girders
from pgstudy.units import UnitSystem

_FIRST_MODE_ONLY = (
    'fatigue.imperfection_shape: a sweep cannot honour "worst". Its response surface is for the first buckling mode, '
    'so these girders may fail with the worst shape. Confirm one with kind = "check" or "optimize".'
)
_REVERSED_SHEAR = (
    "limits.web_deflection: these loads can reverse the shear. Where they reverse it strongly in a buckled web, a "
    "sweep's estimate of the web's deflection can be far too low, so these girders may fail that limit. Confirm one "
    'with kind = "check" or "optimize".'
)

_SHAPE_AXES = ("alpha", "beta", "area_ratio", "yield_stress")
_PROPORTION_AXES = ("alpha", "beta", "area_ratio", "flange_slenderness", "flange_ratio")
_LOADING_AXES = ("span", "unbraced_length", "live_factor")
_EFFORT_OF_SAMPLES = 16
_EFFORT_PER_SPAN = 8
_EFFORT_OF_STAGES = 100
_STAGED_BLOCK = 1024
"""Under rules with stages, a block of few points takes nearly as long as one of many."""
_EXCLUSIONS = ("none", "web_slenderness", "panel_aspect")
PERMITTED: dict[str, tuple[Any, ...]] = {
    "allowable_bending": ("Allowable bending stress", "stress"),
    "allowable_shear": ("Allowable shear stress", "stress"),
    "ultimate_bending_ratio": ("Ultimate moment over yield moment M_u/M_y", "ratio"),
    "ultimate_shear_ratio": ("Ultimate shear over plastic shear V_u/V_p", "ratio"),
    "stiffener_area_ratio": ("Stiffener area needed over web area A_s/A_w", "ratio"),
    "bending_buckling_stress": ("Elastic buckling stress in bending σ_cr", "stress"),
    "shear_buckling_stress": ("Elastic buckling stress in shear τ_cr", "stress"),
    "excluded_by": ("Limit on proportions that is exceeded", "ratio", "int8", _EXCLUSIONS),
}
_SIZED: dict[str, tuple[Any, ...]] = {
    "weight": ("Weight", "weight"),
    "depth": ("Web depth b", "length"),
    "web_thickness": ("Web thickness t", "length"),
    "flange_width": ("Flange width", "length"),
    "flange_thickness": ("Flange thickness", "length"),
    "stiffener_width": ("Stiffener width", "length"),
    "stiffener_thickness": ("Stiffener thickness", "length"),
    "end_panel_length": ("Longest end panel", "length"),
    "web_deflection": ("Web's added deflection w₁", "length", "float32"),
    "governing": ("Governing check", "ratio", "int8", GOVERNING),
}
_UNEQUAL = {
    "flange_width": "Top flange width",
    "flange_thickness": "Top flange thickness",
    "bottom_flange_width": "Bottom flange width",
    "bottom_flange_thickness": "Bottom flange thickness",
}


class DesignSpace(Job):
    def __init__(self, grid: Grid, units: UnitSystem) -> None:
        self.grid, self.axes, self.units = grid, grid.axes, units
        # Which axes a formula depends on shows in the shape of its result.
        probe = self._permitted({axis: np.array(self.axes[axis][:1] * 2) for axis in _SHAPE_AXES})
        self.variables = {
            name: Variable(tuple(a for a, n in zip(_SHAPE_AXES, probe[name].shape, strict=True) if n > 1), *about)
            for name, about in PERMITTED.items()
        }
        if grid.problem is None:
            self.releases_threads = True
            return
        check_spans(grid.problem.loading, self.axes.get("span", ()))
        self.spans, dims = grid.problem.loading.spans, tuple(self.axes)
        self.variables |= {name: Variable(dims, *about) for name, about in _SIZED.items()}
        check_web_limits(grid.problem)
        if is_beyond_surface(grid.problem):
            del self.variables["web_deflection"]
        if "flange_ratio" in self.axes:
            self.variables |= {name: Variable(dims, long_name, "length") for name, long_name in _UNEQUAL.items()}
        if grid.problem.bridge:
            self.variables |= of_bridge(dims)
        for name in check_names(self._problem(grid.rules, self.axes["yield_stress"][0], {})):
            self.variables[f"utilization_{name}"] = Variable(dims, f"Utilisation of {name}", dtype="float32")
        for ending, rules in grid.compared.items():
            ours, theirs = grid.rules.name, rules.name
            self.variables |= {
                f"compared_weight{ending}": Variable(dims, f"Weight under {theirs}", "weight"),
                f"compared_governing{ending}": Variable(
                    dims, f"Governing check under {theirs}", "ratio", "int8", GOVERNING
                ),
                f"weight_ratio{ending}": Variable(dims, f"Weight under {theirs} over weight under {ours}"),
            }

    @property
    def _staged_rules(self) -> list[RuleSet]:
        return [rules for rules in self.grid.rule_sets if stages_of(rules)]

    @property
    def _effort(self) -> int:
        """The time that a point takes, over that on a simple span."""
        if self._staged_rules:
            return _EFFORT_OF_STAGES * len(self.spans) ** 2
        sampled = any(extras_of(rules).sliding for rules in self.grid.rule_sets)
        return (_EFFORT_PER_SPAN * len(self.spans) if len(self.spans) > 1 else 1) * (
            _EFFORT_OF_SAMPLES if sampled else 1
        )

    @property
    def block_points(self) -> int:
        if self.grid.problem is None:
            return 2**21
        if self._staged_rules:
            return _STAGED_BLOCK * (1 if len(self.spans) > 1 else 4)
        if not self.needs_processes:
            return self.points
        return int(np.clip(self.points // 32, max(2**13 // self._effort, 64), 2**17 // self._effort))

    @property
    def needs_processes(self) -> bool:
        return self.grid.problem is not None and self.points * self._effort > 150_000

    def compute(self, values: Mapping[str, np.ndarray], names: Sequence[str]) -> dict[str, np.ndarray]:
        results = self._permitted(values) if any(name in PERMITTED for name in names) else {}
        if all(name in PERMITTED for name in names):
            return results
        results |= self._sized(values, self.grid.rules)
        results |= {f"utilization_{name}": row for name, row in zip(ORDER, results["utilization"], strict=True)}
        for ending, rules in self.grid.compared.items():
            other = self._sized(values, rules)
            results |= {f"compared_{name}{ending}": other[name] for name in ("weight", "governing")}
            results[f"weight_ratio{ending}"] = other["weight"] / results["weight"]
        return results

    @property
    def shortfalls(self) -> list[str]:
        problem = self.grid.problem
        if problem is None:
            return []
        lines = [line for rules in self._staged_rules for line in along_axes(replace(problem, rules=rules), self.axes)]
        loading = problem.loading
        if problem.web_deflection_limit and (loading.has_traffic or loading.piers or loading.pulsations):
            lines.insert(0, _REVERSED_SHEAR)
        return [_FIRST_MODE_ONLY] * (problem.web_settings.imperfection_shape == "worst") + lines

    def warnings(self, girders: Sequence[Mapping[str, Any]]) -> list[str]:
        axes = [axis for axis in _PROPORTION_AXES if axis in self.axes]
        ends = [(axis, edge(girder[axis], self.axes[axis])) for girder in girders for axis in axes]
        edges = [edge_warning(f"grid.{axis}", end, "the lightest girder") for axis, end in ends if end]
        problem = self.grid.problem
        if problem and problem.stages:
            lines = without_repeats(line for girder in girders for line in self._about(girder))
            return [line for line in lines if line not in self.shortfalls] + edges
        rules = self.grid.rule_sets
        lines = [line for one in rules for line in loading_warnings(replace(problem, rules=one))] if problem else []
        return list(dict.fromkeys(lines)) + edges

    def _about(self, girder: Mapping[str, Any]) -> list[str]:
        """What a check of this girder would warn of, and whether its plates are too small to order."""

        def size(name: str) -> float:
            return girder.get(name, girder[name.removeprefix("bottom_")]) / self.units.convert(1.0, "length")

        def nearest(axis: str) -> float:
            return min(self.axes[axis], key=lambda one: abs(self.units.convert(one, AXES[axis][0]) - girder[axis]))

        point = {axis: nearest(axis) for axis in self.axes}
        problem = self._problem(self.grid.rules, point["yield_stress"], point)
        flanges = (Plate(size(f"{side}flange_width"), size(f"{side}flange_thickness")) for side in ("", "bottom_"))
        section = Section(size("depth"), size("web_thickness"), next(flanges), next(flanges))
        return [*warnings(Member(problem, section)), *under_least_plates(problem, section, self.units)]

    def _permitted(self, values: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
        """With the axes left unbroadcast, each formula costs only as much as the axes that it depends on."""
        alpha, beta, area_ratio, yield_stress = np.ix_(*(values[axis] for axis in _SHAPE_AXES))
        material = replace(self.grid.material, yield_stress=yield_stress)
        results = self.grid.rules.design_space(alpha, beta, area_ratio, material)
        euler = euler_stress(beta, material.elastic_modulus, material.poisson)
        exceeded = [~within_limit(beta / results["slenderness_limit"]), ~within_limit(alpha / results["aspect_limit"])]
        results |= {
            "bending_buckling_stress": BENDING_COEFFICIENT * euler,
            "shear_buckling_stress": shear_coefficient(alpha) * euler,
            "excluded_by": np.where(exceeded[0], 1, 2 * exceeded[1]),
        }
        return {name: np.array(value, ndmin=len(_SHAPE_AXES), copy=None) for name, value in results.items()}

    def _problem(self, rules: RuleSet, yield_stress: object, settings: Mapping[str, float]) -> Problem:
        problem = self.grid.problem
        assert problem is not None
        loading = on_span(problem.loading, settings.get("span", problem.loading.span))
        loading = replace(loading, unbraced_length=settings.get("unbraced_length", loading.unbraced_length))
        material = replace(problem.material, yield_stress=yield_stress)
        problem = replace(problem, rules=rules, loading=loading, material=material)
        return problem.with_live_factor(settings.get("live_factor", 1.0))

    def _sized(self, values: Mapping[str, np.ndarray], rules: RuleSet) -> dict[str, np.ndarray]:
        """One vectorised sizing for each loading. The loadings' axes come last, so they stack on the end."""
        inner = [axis for axis in self.axes if axis not in _LOADING_AXES]
        outer = [axis for axis in self.axes if axis in _LOADING_AXES]
        grids = np.meshgrid(*(values[axis] for axis in inner), indexing="ij")
        flat = {axis: grid.ravel() for axis, grid in zip(inner, grids, strict=True)}
        parts = []
        for settings in product(*(values[axis].tolist() for axis in outer)):
            problem = self._problem(rules, flat["yield_stress"], dict(zip(outer, settings, strict=True)))
            slenderness: Any = flat.get("flange_slenderness", rules.flange_limit(problem.material))
            proportions = flat["alpha"], flat["beta"], flat["area_ratio"], slenderness, flat.get("flange_ratio", 1.0)
            parts.append(sized := size_girders(Shapes(problem, *proportions)))
            if problem.bridge:
                sized["weight_per_deck_area"] = problem.per_deck_area(sized["weight"])
        return {name: np.stack([part[name] for part in parts], axis=-1) for name in parts[0]}
