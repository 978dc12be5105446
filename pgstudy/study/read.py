"""From a study file, or the same data in a dict, to a study."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from pgstudy.errors import InputError
from pgstudy.rules import RULE_SETS, RuleSet
from pgstudy.study import eurocode, limits
from pgstudy.study.codes import Codes
from pgstudy.study.files import read_toml
from pgstudy.study.girder import read_check
from pgstudy.study.grid import read_grid
from pgstudy.study.keys import Keys, Reading
from pgstudy.study.model import CheckStudy, OptimizeStudy, PanelStudy, Study, SweepStudy
from pgstudy.study.panel import read_panel
from pgstudy.study.problem import read_material, read_problem
from pgstudy.study.search import read_optimization
from pgstudy.study.stages import TABLES, rules_with_stages
from pgstudy.study.wording import one_line, shown
from pgstudy.units import SYSTEMS
from pgstudy.version import FORMAT_VERSION

KINDS: dict[str, type[Study]] = {study.kind: study for study in (CheckStudy, OptimizeStudy, SweepStudy, PanelStudy)}
SYSTEM_NAMES = {"metric": "SI", "imperial": "US"}
_OWNERS = {"girder": "check", "search": "optimize", "chart": "optimize", "grid": "sweep", "panel": "panel"}
_MOST_WARNINGS = 30


def load_study(path: str | os.PathLike[str]) -> Study:
    """Read a study file. One `InputError` lists all its mistakes, a line for each."""
    path = Path(path)
    source = one_line(str(path), 500)
    try:
        data = read_toml(path)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    return replace(_read_study(data, path.parent, source, path.stem), path=Path(os.path.realpath(path)))


def parse_study(data: Mapping[str, Any], *, folder: str | os.PathLike[str] = ".", name: str = "study") -> Study:
    """Read a study from a dict with the keys of a study file.

    Table files are looked for in `folder`. `name` stands for the file in messages, and is the default title.
    """
    source = one_line(name, 500)
    if not isinstance(data, Mapping):
        raise InputError(f"{source}: {shown(data)} is not a study. Give a dict with the keys of a study file.")
    study = _read_study(data, Path(folder), source, Path(name).name.removesuffix(".toml"))
    return replace(study, path=Path(os.path.realpath(name))) if os.path.isfile(name) else study  # noqa: PTH113


def _read_study(data: Mapping[str, Any], folder: Path, source: str, title: str) -> Study:
    root = Keys(data, Reading(folder))
    # With the kind misspelt or left out, the tables show which one is meant, and are still checked.
    kind = root.choice("kind", KINDS, aliases={"optimise": "optimize"})
    kind = kind or next((owner for key, owner in _OWNERS.items() if key in data), "optimize" if "span" in data else "")
    if root.has("format_version") and (root.get("format_version") != FORMAT_VERSION or data["format_version"] is True):
        mend = f"This pgstudy reads version {FORMAT_VERSION}: write that, or upgrade pgstudy."
        root.fail("format_version", f"{shown(root.get('format_version'))} is not known. {mend}")
    title = root.text("title", title[: limits.TEXT_LENGTH])
    units = root.choice("units", SYSTEMS, aliases=SYSTEM_NAMES) if root.has("units") else ""
    rules = _read_rules(root)
    for key, owner in _OWNERS.items():
        if kind and owner != kind:
            root.refuse(key, f'this table belongs to kind = "{owner}", not "{kind}". Remove it, or change the kind.')
    fields = _read_fields(root, kind, rules)
    root.finish(source)

    root.resolved["units"] = units = units or root.reading.system
    warnings = list(dict.fromkeys(root.reading.warnings))
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS:] = [f"and {len(warnings) - _MOST_WARNINGS:,} more warnings."]
    resolved = _in_order(root.resolved)
    return KINDS[kind](
        title=title, units=SYSTEMS[units], resolved=resolved, warnings=tuple(warnings), source=source, **fields
    )


def _read_rules(root: Keys) -> RuleSet:
    """If their name is misspelt, some that take the study's tables, so that those are still checked."""
    name = root.choice("rules", RULE_SETS, "basler")
    if not root.resolved["rules"] and root.data.keys() & TABLES:
        name = next(iter(rules_with_stages()), name)
    if not root.resolved["rules"]:
        name = eurocode.implied_rules(root) or name
    return RULE_SETS[name]


def _read_fields(root: Keys, kind: str, rules: RuleSet) -> dict[str, Any]:
    if kind == "check":
        material = read_material(root, codes=Codes(rules))
        problem, girder = read_check(root, read_problem(root, material, rules, {}))
        return {"problem": problem, "girder": girder}
    if kind == "optimize":
        return dict(zip(("problem", "search", "chart"), read_optimization(root, rules), strict=True))
    if kind == "sweep":
        return {"grid": read_grid(root, rules)}
    if kind == "panel":
        root.refuse(eurocode.TABLE, "a panel is solved for the stresses that it is given, by no code. Remove it.")
        return read_panel(root, Codes(rules))
    for key in ("material", eurocode.TABLE, "span", *TABLES, "loads", "limits", "fatigue", *_OWNERS):
        root.has(key)
    return {}


def _in_order(resolved: dict[str, Any]) -> dict[str, Any]:
    """The top-level keys as a study file would have them, whichever were given."""
    first = ("kind", "title", "units", "rules", "compare", "material", eurocode.TABLE, "span", *TABLES)
    return {key: resolved[key] for key in (*first, "loads", "limits", "fatigue", *resolved) if key in resolved}
