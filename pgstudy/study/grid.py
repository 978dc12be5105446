"""The [grid] of a sweep."""

import math
from dataclasses import replace

from pgstudy.rules import RULE_SETS, RuleSet
from pgstudy.study import limits, measures, welds
from pgstudy.study.bracing import CONTINUOUS
from pgstudy.study.codes import Codes
from pgstudy.study.eurocode import read_settings
from pgstudy.study.grades import Grades
from pgstudy.study.keys import Keys
from pgstudy.study.problem import read_material, read_problem
from pgstudy.study.sets import read_set
from pgstudy.study.stages import TABLES
from pgstudy.sweep.grid import AXES, Grid, check_web_limits

_ALWAYS = ("alpha", "beta", "area_ratio", "yield_stress")
_NO_ENVELOPES = "a sweep cannot size girders from an envelope. Give the loads, or use a check or optimize study."


def _read_codes(root: Keys, rules: RuleSet) -> Codes:
    """`compare` names one rule set, or lists several."""
    if not root.has("compare"):
        return Codes(rules)
    if isinstance(root.get("compare"), list):
        names = [root.match(label, raw, RULE_SETS) for label, raw in root.items("compare", len(RULE_SETS))]
        root.resolved["compare"] = names = list(dict.fromkeys(names))
        if root.get("compare") == []:
            root.fail("compare", "the list is empty. Name a rule set, or remove it.")
    else:
        names = [root.choice("compare", RULE_SETS)]
    if rules.name in names:
        root.fail("compare", "these are the study's own rules. Name another rule set, or remove it.")
    others = [RULE_SETS[name] for name in names if name]
    return Codes(rules, others[0] if others else None, tuple(others[1:]))


def read_grid(root: Keys, rules: RuleSet) -> Grid:
    keys = root.table("grid", "Add a [grid] table with values of alpha and beta.")
    axes = {
        name: read_set(keys, name, measures.AXES[name], CONTINUOUS if name == "unbraced_length" else "")
        for name in AXES
        if keys.has(name) or name in ("alpha", "beta")
    }
    codes = _read_codes(root, rules)
    grades = Grades.of(*codes.every)
    if named := grades.given(keys):
        axes["yield_stress"] = grades.read_axis(keys)
    with keys.at(""):
        limits.enforce(math.prod(map(len, axes.values())), limits.GRID_POINTS, "points", "Give fewer values.")
    if "area_ratio" not in axes:
        keys.resolved["area_ratio"] = [1.0]
    material = read_material(root, axes.get("yield_stress"), codes=codes, named=named)
    axes = {"area_ratio": (1.0,), "yield_stress": (float(material.yield_stress),)} | axes

    sizing = [key for key in ("span", "limits", "fatigue", "compare") if root.has(key)]
    sizing += [key for key in TABLES if key in root.data]
    sizing += [f"grid.{name}" for name in axes if name not in _ALWAYS]
    sizing += [f"grid.{key}" for key in welds.KEYS if keys.has(key)]
    sizing += ["material.tensile_strength"] if material.tensile_strength else []
    problem = None
    if root.has("loads") or sizing:
        setting = read_problem(root, material, rules, axes, _NO_ENVELOPES, codes.compare, codes.further)
        problem, codes = setting.problem, setting.codes or codes
        weld = welds.read_weld(keys, codes)
        problem = problem and replace(problem, weld=weld)
        if problem:
            with root.at("grid"):
                check_web_limits(problem)
        mend = f"Add [[loads]], or remove {', '.join(sizing) or 'this key'} for allowable stresses alone."
        needed = "bridge" not in root.data
        if needed and root.require("loads", f"Girders are sized for loads. {mend}") and root.get("loads") == []:
            root.fail("loads", f"the list is empty. {mend}")
    else:
        codes = read_settings(root, codes)
    return Grid(
        {name: axes[name] for name in AXES if name in axes},
        material,
        codes.rules,
        problem,
        codes.compare,
        codes.further,
    )
