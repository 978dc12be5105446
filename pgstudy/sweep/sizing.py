"""The shallowest girder of a given shape: α, β, A_w/A_f and the flanges' proportions fixed, the depth free.

One section runs over all spans. A panel αb long, with its tension field, is checked wherever it could stand, right up
to the supports; so the girder passes with end panels of any length that passes itself, and the longest such is
recorded.
"""

import gc

import numpy as np

from pgstudy.design.check import OF_SHAPE, ORDER
from pgstudy.design.member import Member, worst
from pgstudy.design.plates import stiffener_needs
from pgstudy.design.problem import Problem
from pgstudy.design.web_limits import WEB_DEFLECTION, web_limits
from pgstudy.mechanics.actions import highest
from pgstudy.mechanics.loads import Axles, Loading
from pgstudy.mechanics.section import Plate
from pgstudy.mechanics.stretches import ANCHOR
from pgstudy.rules.base import Check, within_limit
from pgstudy.sweep.bays import longest_aspect, mean_spacing
from pgstudy.sweep.lattice import first_passing, least_passing
from pgstudy.sweep.shapes import DEPTH_STEP as DEPTH_STEP
from pgstudy.sweep.shapes import TOP_RUNG, USUAL_RUNG
from pgstudy.sweep.shapes import Shapes as Shapes
from pgstudy.sweep.staged import (
    UNSTEADY_STAGES,
    bearing_checks,
    is_extrapolated,
    stiffener_fatigue_anywhere,
    unsteady_checks,
)
from pgstudy.sweep.stations import (
    FINE_STATIONS,
    STATIONS,
    end_panels,
    end_web_demands,
    inner_panels,
    inner_web_demands,
)
from pgstudy.sweep.stiffening import least_stiffener, longest_end_panel
from pgstudy.sweep.table import OUTSIDE_SURFACE as OUTSIDE_SURFACE
from pgstudy.sweep.table import ROWS, SHAPE_ROWS, tabulate

_LATER = ORDER.index("web_bearing")
GOVERNING = (*ORDER[:_LATER], OUTSIDE_SURFACE, "least_depth", *ORDER[_LATER:])
"""What can govern a point. "least_depth" marks a girder that passes even at the foot of the ladder.

Stores hold these as numbers, so each name keeps its place as checks are added.
"""

_FLAGS = np.array([GOVERNING.index(name) for name in ROWS])
_SLOPE = 2.5 * np.log(DEPTH_STEP)  # stresses fall with the square or the cube of the depth
_STEEPEST = np.log(DEPTH_STEP) * np.array([{"ductility": 1, "stud_pitch": 1.5}.get(name, 5) for name in ROWS])
"""How fast each utilisation can fall. Elastic lateral buckling goes with the fifth power of the depth."""
_CHUNK = 16384
"""Girders sized at a time under the simplest loading; each span, point load and axle takes more memory for each."""
_STAGED_BULK = 8
_BY_GRADE = 0.7
"""No usual plate has less of its grade's nominal yield stress, so a shape that fails even then fails at any size."""


def check_names(problem: Problem) -> list[str]:
    """The checks that a sized girder of this problem has utilisations for."""
    member = Shapes(problem, *np.array([[1.0], [100.0], [1.0], [8.0]])).on_rung(np.array([USUAL_RUNG]))
    panels = member.panels(*end_panels(problem.loading, member.section.depth))
    checks = [*_section_checks(member, problem.welds_can_govern), *member.panel_checks(panels)]
    checks += member.stiffener_checks(panels, Plate(1, 1))
    # Whether a point load stands at a brace can change along a grid's axes.
    names = {"web_sidesway"} if len(problem.loading.concentrated) else set()
    return sorted(names | {one.name for one in checks} | {one.name for one in web_limits(problem)}, key=ORDER.index)


def size_girders(shapes: Shapes) -> dict[str, np.ndarray]:
    """Dimensions, weight, "web_deflection", "governing" (an index into `GOVERNING`) and "utilization" (by `ORDER`).

    Where no depth passes, all are NaN but "governing", which then names the check that forbids the shape.
    "extrapolated" says whether a bridge's distribution factors are.
    """
    size = max(_CHUNK // _bulk(shapes.problem.loading) // (_STAGED_BULK if _is_bulky(shapes.problem) else 1), 64)
    chunks = []
    for first in range(0, len(shapes.alpha), size):
        chunks.append(_size(shapes.take(slice(first, first + size))))
        gc.collect(0)  # a `Member` and its parts refer to each other, so only this frees their large arrays
    return {name: np.concatenate([chunk[name] for chunk in chunks], axis=-1) for name in chunks[0]}


def _is_bulky(problem: Problem) -> bool:
    """Whether its rules look at many places in each panel or span."""
    return bool(problem.stages or problem.extras.sliding)


def _bulk(loading: Loading) -> int:
    """The memory that a girder takes, over that under the simplest loading."""
    stretches = len(loading.bearings) - 1 + len(loading.bare_points)
    if loading.piers:  # traffic comes from a table, and each span adds modes of vibration to every other
        return stretches * (4 + len(loading.spans) * bool(loading.pulsations))
    trains = (train for load in loading.loads if isinstance(load, Axles) for train in load.trains)
    return stretches + sum(len(train.weights) for train in trains)


def _is_least_fillet(check: Check) -> bool:
    return check.name == "weld" and check.clause.dimension == "length"


def _section_checks(member: Member, welds: bool, steady: bool = False) -> list[Check]:
    """The least fillet is left out, since it grows with the girder. With `steady`, so are the `UNSTEADY_STAGES`."""
    left_out: list[object] = [] if welds else [Member.welds]
    left_out += UNSTEADY_STAGES if steady and unsteady_checks(member.problem) else ()
    stages = [*(stage for stage in member.section_stages if stage not in left_out), bearing_checks]
    return [check for stage in stages for check in stage(member) if not _is_least_fillet(check)]


def utilizations(shapes: Shapes, member: Member, thorough: bool = True, welds: bool = True) -> np.ndarray:
    """A row for each check of `ORDER`, and one that is infinite where a panel lies outside the response surface.

    Unless `thorough`, only the panels that carry the most shear are looked at, and the web's own limits are left out.
    """
    return _table(shapes, member, _section_checks(member, welds), thorough)


def _table(shapes: Shapes, member: Member, checks: list[Check], thorough: bool) -> np.ndarray:
    if thorough:
        return _at_stations(shapes, member, checks)
    return tabulate([*checks, *member.panel_checks(inner_panels(member, shapes.alpha))], len(shapes.alpha))


def _at_stations(shapes: Shapes, member: Member, others: list[Check]) -> np.ndarray:
    """The checks that depend on where panels and stiffeners stand, in one table with the `others`."""
    panel_checks = member.panel_checks(inner_panels(member, shapes.alpha, STATIONS))
    table = tabulate([*others, *panel_checks], len(shapes.alpha))
    _between_stations(shapes, member, panel_checks, table)
    for limit in web_limits(member.problem):
        demands = inner_web_demands(limit, member, shapes.alpha)
        table[ROWS.index(limit.name)] = limit.utilization(member, np.nan_to_num(demands))
        table[-1, np.isnan(demands)] = np.inf
    if member.fatigue:
        detail = table[ROWS.index("detail_fatigue")]
        at_stiffener = worst(member.peak_detail_fatigue(at_stiffener=True), 1) + 0 * shapes.alpha
        np.maximum(detail, stiffener_fatigue_anywhere(member, at_stiffener), out=detail)
    return table


def _thick_stiffener_fatigue(member: Member, plate: Plate) -> np.ndarray:
    """The utilisation where the plate puts a stiffener in a worse category, and zero elsewhere."""
    factor = member.fatigue.attachment_factor(plate) if member.fatigue else 1.0
    if not np.any(factor > 1):
        return np.zeros_like(plate.thickness)
    return np.where(factor > 1, factor * worst(member.peak_detail_fatigue(at_stiffener=True), 1), 0.0)


def _between_stations(shapes: Shapes, member: Member, checks: list[Check], table: np.ndarray) -> None:
    """Raise the rows of the `table` that may peak between the stations of these `checks`, where they nearly fail.

    One that falls from the girder's end on is already at its worst.
    """
    sliding = member.problem.extras.sliding
    nearly = table[ROWS.index("interaction")] > 0.9
    for name in sliding:
        by_station = worst((check for check in checks if check.name == name), 2)
        if np.ndim(by_station):
            nearly |= (by_station[1:] > np.maximum(0.9, 0.98 * by_station[0])).any(axis=0)
    names = ("interaction", *sliding)
    rows, which = np.array([ROWS.index(name) for name in names]), np.flatnonzero(nearly)
    size = max(len(nearly) * STATIONS // FINE_STATIONS, 64)
    for close in (which[first : first + size] for first in range(0, len(which), size)):
        some = member.take(close)
        found = some.panel_checks(inner_panels(some, shapes.alpha[close], FINE_STATIONS))
        fine = tabulate([check for check in found if check.name in names], len(close))
        table[np.ix_(rows, close)] = np.maximum(table[np.ix_(rows, close)], fine[rows])


def _of_shape(shapes: Shapes, member: Member) -> np.ndarray:
    checks = [*member.proportions(), *member.panel_checks(inner_panels(member, shapes.alpha))]
    return tabulate([check for check in checks if check.name in OF_SHAPE], len(shapes.alpha))


class _Climb:
    """Girders on their way up the ladder. Those that are `alive` may yet pass, on their `rung` or above it."""

    def __init__(self, shapes: Shapes) -> None:
        count = len(shapes.alpha)
        # Checks on proportions hold at every depth or at none.
        self._of_shape = _of_shape(shapes, shapes.on_rung(np.full(count, USUAL_RUNG)))
        self._of_shape *= _BY_GRADE if shapes.problem.material.grading else 1.0
        forbidding = ~within_limit(self._of_shape[SHAPE_ROWS])
        self.alive = np.flatnonzero(~forbidding.any(axis=0))
        self.governing = _FLAGS[SHAPE_ROWS][forbidding.argmax(axis=0)]
        self.governing[self.alive] = GOVERNING.index("least_depth")
        # Resonance can fail a girder that is deeper than one that passes, so then the ladder is climbed from its foot.
        self._shapes, self._slowly = shapes, bool(shapes.problem.loading.pulsations)
        self.rung, self._floor = np.full(count, 0 if self._slowly else USUAL_RUNG), np.zeros(count, int)
        self._settled = np.zeros_like(self._of_shape)
        self._unsteady = [ROWS.index(name) for name in unsteady_checks(shapes.problem)]

    @property
    def table(self) -> np.ndarray:
        """Of those that are alive."""
        return (self._of_shape + self._settled)[:, self.alive]

    def _steady(self, some: Shapes, rung: np.ndarray, thorough: bool, welds: bool) -> np.ndarray:
        member = some.on_rung(rung)
        table = _table(some, member, _section_checks(member, welds, steady=True), thorough)
        table[self._unsteady] = 0
        return table

    def settle(self, which: np.ndarray, thorough: bool, welds: bool) -> None:
        """Move these girders to the least rung that passes. None goes below a rung on which it has settled before.

        The `unsteady_checks` are left for `go_on`.
        """
        if not len(which):
            return
        is_known = thorough and welds == self._shapes.problem.welds_can_govern

        def evaluate(index: np.ndarray, rung: np.ndarray) -> np.ndarray:
            """The utilisations that depend on depth."""
            some = self._shapes.take(index := which[index])
            if is_known and np.array_equal(rung, self.rung[index]):  # the quick pass has checked these very sections
                table = np.maximum(_at_stations(some, some.on_rung(rung), []), self._settled[:, index])
            else:
                table = self._steady(some, rung, thorough, welds)
            table[SHAPE_ROWS + self._unsteady] = 0
            return table

        longest_step = 100 if self._slowly else 400 if thorough else 2000
        rung, at_passing, at_failing = least_passing(
            evaluate, self.rung[which], self._floor[which], TOP_RUNG, _SLOPE, longest_step
        )
        stopped = ~np.isnan(at_failing[0])
        self.governing[which[stopped]] = _FLAGS[at_failing[:, stopped].argmax(axis=0)]
        self.rung[which] = self._floor[which] = rung
        self._settled[:, which] = at_passing
        self.alive = self.alive[self.rung[self.alive] <= TOP_RUNG]

    def go_on(self) -> None:
        """Up to the first rung on which the `unsteady_checks` pass too, if there is one."""
        which = self.alive
        if not (self._unsteady and len(which)):
            return

        def evaluate(index: np.ndarray, rung: np.ndarray) -> np.ndarray:
            """The other checks are made only where these pass."""
            some = self._shapes.take(which[index])
            member = some.on_rung(rung)
            table = tabulate([check for stage in UNSTEADY_STAGES for check in stage(member)], len(index))
            if len(passing := np.flatnonzero(within_limit(table).all(axis=0))):
                some, member = some.take(passing), member.take(passing)
                others = _at_stations(some, member, _section_checks(member, welds=True, steady=True))
                table[:, passing] = np.maximum(table[:, passing], others)
            table[SHAPE_ROWS] = 0
            return table

        rung, at_passing, cause = first_passing(
            evaluate, self.rung[which], TOP_RUNG, _STEEPEST, 100 if self._slowly else 200
        )
        self.governing[which[cause >= 0]] = _FLAGS[cause[cause >= 0]]
        self.rung[which], self._settled[:, which] = rung, at_passing
        self.alive = which[rung <= TOP_RUNG]

    def look_below(self, overall_depth: float, welds: bool) -> None:
        """Settle again those that pass when just shallower than this, though they have settled on a deeper rung."""
        overall = self._shapes.take(self.alive).on_rung(self.rung[self.alive]).section.overall_depth
        lower = self.rung[self.alive] + np.ceil(np.log(overall_depth / overall) / np.log(DEPTH_STEP)).astype(int) - 1
        is_lower = (lower >= 0) & (lower < self.rung[self.alive])
        if is_lower.any():
            which, lower = self.alive[is_lower], lower[is_lower]
            some = self._shapes.take(which)
            passes = within_limit(self._steady(some, lower, False, welds)).all(axis=0)
            self.rung[which[passes]], self._floor[which[passes]] = lower[passes], 0
            self.settle(which[passes], False, welds)

    def check_shape_again(self) -> None:
        """Where thin plates are of a stronger steel, the limits on proportions depend on the girder's size."""
        if len(alive := self.alive):
            some = self._shapes.take(alive)
            self._of_shape[:, alive] = _of_shape(some, some.on_rung(self.rung[alive]))
            for row in SHAPE_ROWS:
                self.drop(self.alive[~within_limit(self._of_shape[row, self.alive])], ROWS[row])

    def allow_for(self, plate: Plate) -> bool:
        """Move up those that are alive and fail in fatigue because these stiffeners are thick. True if any did."""
        alive = self.alive

        def evaluate(index: np.ndarray, rung: np.ndarray) -> np.ndarray:
            return _thick_stiffener_fatigue(self._shapes.take(alive[index]).on_rung(rung), plate.take(index))[None]

        if not (self._shapes.problem.fatigue and len(alive)):
            return False
        if within_limit(evaluate(np.arange(len(alive)), self.rung[alive])).all():
            return False
        rung = least_passing(evaluate, self.rung[alive], self.rung[alive], TOP_RUNG, _SLOPE, 400)[0]
        moved, stopped = alive[(rung > self.rung[alive]) & (rung <= TOP_RUNG)], alive[rung > TOP_RUNG]
        self.rung[alive] = self._floor[alive] = rung
        self.governing[moved] = GOVERNING.index("detail_fatigue")
        self.drop(stopped, "detail_fatigue")
        for thorough in (False, True):
            self.settle(np.intersect1d(moved, self.alive), thorough, welds=True)
        return True

    def failing_welds(self) -> np.ndarray:
        if not len(self.alive):
            return self.alive
        member = self._shapes.take(self.alive).on_rung(self.rung[self.alive])
        return self.alive[~within_limit(worst(member.welds(), 1))]

    def drop(self, which: np.ndarray, cause: str) -> None:
        self.governing[which] = GOVERNING.index(cause)
        self.alive = np.setdiff1d(self.alive, which, assume_unique=True)


def _gaps(loading: Loading) -> np.ndarray:
    """Between each two loads on the bare web. In a girder as deep as that they act as one, and it may fail again."""
    rows = [np.cumsum([0.0, *train.spacings]) for load in loading.wheels for train in load.trains]
    rows.append(np.array([load.position for load in loading.bare_points]))
    gaps = np.unique(np.concatenate([np.subtract.outer(row, row).ravel() for row in rows]).round(6))
    return gaps[gaps > 0]


def _size(shapes: Shapes) -> dict[str, np.ndarray]:
    climb, welds = _Climb(shapes), shapes.problem.welds_can_govern
    climb.settle(climb.alive, False, welds)
    for gap in _gaps(shapes.problem.loading):
        climb.look_below(gap, welds)
    climb.settle(climb.alive, True, welds)
    if not welds:
        climb.settle(climb.failing_welds(), thorough=True, welds=True)
    climb.go_on()
    while True:  # a deeper girder has thicker stiffeners, which may be in a worse category again
        if shapes.problem.material.grading:
            climb.check_shape_again()
        if shapes.problem.weld.leg is not None:  # too small a fillet for these plates is too small for thicker ones
            climb.drop(climb.failing_welds(), "weld")
        alive = climb.alive
        result = _finish(shapes.take(alive), climb.rung[alive], climb.table)
        if not climb.allow_for(Plate(result["stiffener_width"], result["stiffener_thickness"])):
            break
    spread = {name: np.full((*values.shape[:-1], len(shapes.alpha)), np.nan) for name, values in result.items()}
    ended = np.isfinite(result["end_panel_length"])
    climb.drop(alive[~ended], OUTSIDE_SURFACE if web_limits(shapes.problem) else "end_panel")
    for name, values in result.items():
        spread[name][..., alive[ended]] = values[..., ended]
    extrapolated = is_extrapolated(shapes.member(spread["depth"])) if shapes.problem.bridge else 0 * climb.governing
    return spread | {"governing": climb.governing, "extrapolated": extrapolated}


def _finish(shapes: Shapes, rung: np.ndarray, table: np.ndarray) -> dict[str, np.ndarray]:
    """Stiffeners, end panels and weight, for girders whose depth is settled."""
    member = shapes.on_rung(rung)
    section, loading = member.section, shapes.problem.loading
    length = longest_aspect(member, shapes.alpha) * section.depth
    end_panel, end_table = longest_end_panel(member, length)
    shortest = np.nan_to_num(end_panel, nan=1.0)  # one plate serves all stiffeners, the one beside it too
    panels = [*inner_panels(member, shapes.alpha), *member.panels(*end_panels(loading, shortest))]
    # A connection plate may stand right beside any stiffener, and a short panel asks the most of it.
    beside = ANCHOR * section.depth if shapes.problem.stages else shortest
    area, inertia = np.concatenate([stiffener_needs(member, [case], beside) for case in panels], axis=1).max(axis=1)
    plate = least_stiffener(member, area, inertia)
    table = highest([table, end_table, tabulate(member.stiffener_checks(panels, plate, None, beside), len(rung))])
    detail = table[ROWS.index("detail_fatigue")]
    np.maximum(detail, _thick_stiffener_fatigue(member, plate), out=detail)
    webs = inner_web_demands(WEB_DEFLECTION, member, shapes.alpha), end_web_demands(WEB_DEFLECTION, member, shortest)
    stiffeners = member.stiffener_weight(plate.area) / mean_spacing(shapes.problem, length)
    return {
        "weight": (member.self_weight + stiffeners) * loading.span,
        "depth": section.depth,
        "web_thickness": section.thickness,
        "flange_width": section.top.width,
        "flange_thickness": section.top.thickness,
        "bottom_flange_width": section.bottom.width,
        "bottom_flange_thickness": section.bottom.thickness,
        "stiffener_width": plate.width,
        "stiffener_thickness": plate.thickness,
        "end_panel_length": end_panel,
        "web_deflection": highest(webs),
        "utilization": table[:-1],
    }
