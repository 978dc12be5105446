"""A study that has been read: typed values in internal units."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

from pgstudy.design.problem import Girder, Problem, Search
from pgstudy.sweep.grid import Grid
from pgstudy.units import UnitSystem
from pgstudy.web import MeasuredShape, Panel, PanelLoad


@dataclass(frozen=True, kw_only=True)
class Study:
    """What every kind of study has.

    `resolved` is the study as plain data, with its defaults filled in and its tables' contents inline. Reading
    it again gives the same study, wherever the original files have gone.
    """

    kind: ClassVar[str]
    title: str
    units: UnitSystem
    resolved: Mapping[str, Any]
    warnings: tuple[str, ...] = ()
    source: str = field(default="study", compare=False)  # the file's name, for messages
    path: Path | None = field(default=None, compare=False)  # the file's real path, which no result may replace


@dataclass(frozen=True, kw_only=True)
class CheckStudy(Study):
    kind = "check"
    problem: Problem
    girder: Girder


@dataclass(frozen=True, kw_only=True)
class OptimizeStudy(Study):
    """With `chart` (the values along each of its axes), the search is run at every point."""

    kind = "optimize"
    problem: Problem
    search: Search
    chart: Mapping[str, tuple[float, ...]] | None = None


@dataclass(frozen=True, kw_only=True)
class SweepStudy(Study):
    kind = "sweep"
    grid: Grid


@dataclass(frozen=True, kw_only=True)
class PanelStudy(Study):
    """The arguments of `pgstudy.web.solve_panel`."""

    kind = "panel"
    panel: Panel
    maximum: PanelLoad
    minimum: PanelLoad | None = None
    theory: str = "large-deflection"
    imperfection: float | str | MeasuredShape | None = None
    mesh: tuple[int, int] | None = None
    toe: float = 0.0
    gauge: tuple[float, float] | None = None
    imperfection_shape: str = "first-mode"
