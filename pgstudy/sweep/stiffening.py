"""The end panels and the stiffeners of girders whose depth is settled."""

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design.member import Member
from pgstudy.design.web_limits import web_limits
from pgstudy.mechanics.actions import along
from pgstudy.mechanics.section import Plate, pair_inertia
from pgstudy.mechanics.stretches import ANCHOR
from pgstudy.rules.extras import Extras
from pgstudy.sweep.bays import fixed_stiffeners
from pgstudy.sweep.lattice import least_passing
from pgstudy.sweep.stations import end_panels, end_web_demands
from pgstudy.sweep.table import ROWS, SHAPE_ROWS, tabulate

_HALVINGS = 20


def _thickness_for(member: Member, area: np.ndarray, limit: Real) -> np.ndarray:
    """Of a pair that has this area, as the rules count it. A column counts some web, and loses by buckling."""
    plain = np.sqrt(area / (2 * limit))
    if type(member.problem.extras).strut_area is Extras.strut_area:
        return plain
    low, high = 0 * plain, plain + member.section.depth / limit
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        enough = member.stiffener_area(Plate(limit * middle, middle)) >= area
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return high


def least_stiffener(member: Member, area: np.ndarray, inertia: np.ndarray) -> Plate:
    """The thinnest pair at the outstand limit that has this area and second moment of area, and any least width."""
    limit = member.problem.rules.stiffener_limit(member.problem.material)
    # Leaving out the web's thickness gives a plate that is a little too stiff. Rescaling by the fourth root closes
    # in from above, since the second moment of area grows more slowly than the fourth power of the size.
    thickness = (inertia / pair_inertia(Plate(limit, 1.0), 0.0)) ** 0.25 + 1e-12
    for _ in range(3):
        rigidity = pair_inertia(Plate(limit * thickness, thickness), member.section.thickness)
        thickness = thickness * (inertia / rigidity) ** 0.25 + 1e-12
    thickness = np.maximum(thickness, _thickness_for(member, area, limit))
    for least_width in member.stiffener_width(Plate(1.0, 1.0)):
        thickness = np.maximum(thickness, least_width.demand / limit)
    return Plate(limit * thickness, thickness)


def longest_end_panel(member: Member, length: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The longest end panel that passes, in steps of 2% down from `length`, or NaN; and its utilisations."""
    loading, shortest = member.problem.loading, ANCHOR * member.section.depth
    fixed = fixed_stiffeners(member.problem)
    gaps = along(np.minimum(fixed, loading.span - fixed), 1)
    room = np.where(gaps >= shortest, gaps, loading.span / 2).min(axis=0)
    longest, most_steps = np.maximum(np.minimum(length, room), shortest), 300

    def shortened(index: Real, steps: np.ndarray) -> np.ndarray:
        return np.maximum(longest[index] * np.exp(-0.02 * steps), shortest[index])

    def evaluate(index: np.ndarray, steps: np.ndarray) -> np.ndarray:
        some, tried = member.take(index), shortened(index, steps)
        table = tabulate(some.panel_checks(some.panels(*end_panels(loading, tried))), len(index))
        for limit in web_limits(some.problem):
            table[ROWS.index(limit.name)] = limit.utilization(some, end_web_demands(limit, some, tried))
        table[SHAPE_ROWS] = 0
        return table

    if not len(length):
        return length, np.zeros((len(ROWS), 0))
    none = np.zeros(len(length), int)
    steps, table, _ = least_passing(evaluate, none, none, most_steps, 0.03, 15)
    return np.where(steps <= most_steps, shortened(..., steps), np.nan), np.nan_to_num(table)
