"""The cheapest stiffeners for one girder, as a shortest path from end to end.

The nodes are the places where a stiffener may stand, and the edges are the panels between them. A stiffener
must suit the panels on both its sides, so a path's state is a node together with a plate size.

Under some rules a short panel also raises what its neighbour asks of the stiffener between them. The state then has
a level too: the length of the shorter panel, rounded up to one of a few lengths. Rounding up can only make a path
look cheaper, so a path that is as cheap as it looks is the cheapest. Where it is not, its lengths become levels.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from pgstudy.arrays import Real, take
from pgstudy.design.member import Member, worst
from pgstudy.design.plates import PlateChooser, stiffener_needs
from pgstudy.mechanics.stretches import Panels
from pgstudy.rules.base import within_limit
from pgstudy.search.network import Network
from pgstudy.search.paths import Layout as Layout
from pgstudy.search.paths import Paths

Pricing = Callable[[Network, np.ndarray, Real], np.ndarray]
"""From panels, rows of one node for each, and their neighbours' lengths, to the cost of a pair at those nodes."""

_BATCH = 40_000


def panel_utilization(member: Member, panels: list[Panels]) -> Real:
    """The worst of each panel's closed-form checks."""
    checks = member.panel_checks(panels)
    if member.fatigue:
        checks += member.stiffener_fatigue(member.fatigue_panels(panels[0].start, panels[0].end))
    return worst(checks, 1)


def _batches(member: Member, network: Network) -> list[Real]:
    """Panels to check together. Each is checked at as many sections as the one with the most steps needs."""
    if not member.steps and len(network.first) <= _BATCH:
        return [slice(None)]
    steps = member.pieces.at(network.end, 1) - member.pieces.at(network.start, -1) + 0 * network.first
    kinds = np.searchsorted([1, 3], steps) if len(steps) > _BATCH // 32 else 0 * steps
    alike = (np.flatnonzero(kinds == kind) for kind in np.unique(kinds))
    return [
        batch for rows in alike for batch in np.array_split(rows, len(rows) * (1 + steps[rows].max()) // _BATCH + 1)
    ]


def _price(
    chooser: PlateChooser, costs: np.ndarray, network: Network, nodes: np.ndarray, neighbour: Real
) -> np.ndarray:
    prices = np.empty(nodes.shape)
    for batch in _batches(chooser.member, network):
        some = network.only(batch)
        panels = chooser.member.panels(some.start, some.end)
        prices[:, batch] = _cost_of_pairs(chooser, costs, some, nodes[:, batch], panels, take(neighbour, batch))
    return prices


def _cost_of_pairs(
    chooser: PlateChooser, costs: np.ndarray, network: Network, nodes: np.ndarray, panels: list[Panels], neighbour: Real
) -> np.ndarray:
    """`costs` are those of the chooser's plates, with an infinite one last for where no plate will do."""
    member = chooser.member
    area, inertia = (np.broadcast_to(need, nodes.shape) for need in stiffener_needs(member, panels, neighbour))
    plate = np.where(network.pairs[nodes] > 0, chooser.lightest(area[0], inertia[0]), 0)
    for node in np.flatnonzero(network.is_bearing & (network.pairs > 0)):
        if (here := nodes == node).any():
            serves = network.copies[node] > 0 or member.problem.rules.supports_stiffen
            bears = float(network.x[node]) if network.x[node] in member.problem.loading.bearings else None
            plate[here] = chooser.lightest(serves * area[here], serves * inertia[here], bears)
    return costs[plate]


@dataclass(frozen=True)
class Layouts:
    """The panels open to one section, the least plate size at each of their ends, and what each size costs.

    The sizes may have a row for each level. With `levels`, they are those beside an endless neighbour.
    """

    network: Network
    size_at_start: np.ndarray
    size_at_end: np.ndarray
    node_cost: np.ndarray
    fixed_cost: float = 0.0
    levels: "_Levels | None" = None

    @classmethod
    def unchecked(cls, network: Network) -> "Layouts":
        """With every panel open, and the number of stiffeners as the cost."""
        return _ranked(network, np.ones((2, len(network.first))))

    @classmethod
    def of(cls, member: Member, network: Network, steel_price: float, stiffener_price: float) -> "Layouts":
        """With the panels that pass the closed-form checks, and for which there are stiffeners in stock."""
        chooser = PlateChooser(member)
        plate_costs = np.append(steel_price * member.stiffener_weight(chooser.plates.area) + stiffener_price, np.inf)
        costs, usable = np.empty((2, len(network.first))), np.empty(len(network.first), bool)
        for batch in _batches(member, network):
            some = network.only(batch)
            panels = member.panels(some.start, some.end)
            costs[:, batch] = _cost_of_pairs(chooser, plate_costs, some, some.ends, panels, np.inf)
            usable[batch] = within_limit(panel_utilization(member, panels))
        usable &= np.isfinite(costs).all(axis=0)
        layouts = _ranked(network.only(usable), costs[:, usable])
        if not member.problem.rules.couples_panels:
            return layouts
        levels = _Levels(layouts, {np.inf: costs[:, usable]}, partial(_price, chooser, plate_costs))
        return replace(layouts, levels=levels)

    def cheapest(
        self, allowed: np.ndarray | None = None, max_count: float = np.inf, below: float = np.inf
    ) -> Layout | None:
        """The cheapest layout from the `allowed` panels, if one costs less than `below`."""
        panels = np.arange(len(self.network.first)) if allowed is None else np.flatnonzero(allowed)
        while True:
            layout = self._finest._shortest_path(panels, max_count, below)
            if layout is None or self.levels is None or not self.levels.refine(layout.panels):
                return layout

    def lower_bound(self, max_count: float) -> float:
        """No layout costs less. It is quicker than `cheapest`, since it adds no levels."""
        layout = self._finest._shortest_path(np.arange(len(self.network.first)), max_count, np.inf)
        return layout.cost if layout else np.inf

    @property
    def _finest(self) -> "Layouts":
        return self.levels.layouts if self.levels else self

    def _shortest_path(self, panels: np.ndarray, max_count: float, below: float) -> Layout | None:
        if not len(panels):
            return None
        paths = Paths(self.network, (self.size_at_start, self.size_at_end), self.node_cost, self.fixed_cost, panels)
        if self.network.over_piers:
            layout = paths.node_by_node(below)
            if layout is None or layout.count <= max_count:
                return layout
        return paths.panel_by_panel(max_count, below)


def _ranked(network: Network, costs: np.ndarray) -> Layouts:
    """Name the costs of a pair at the panels' starts and ends by their rank, as sizes."""
    distinct, sizes = np.unique(costs, return_inverse=True)
    at_start, at_end = sizes.reshape(costs.shape)
    pairs = network.pairs[:, None]
    return Layouts(network, at_start, at_end, pairs * np.where(pairs > 0, distinct, 0.0))


@dataclass
class _Levels:
    """The costs at each level found so far, and the layouts that they give."""

    layouts: Layouts
    costs: dict[float, np.ndarray]
    pricing: Pricing

    def refine(self, path: np.ndarray) -> bool:
        """Add a level for each stiffener on the path that costs more than it seemed to, and say if there was one."""
        if len(path) < 2:
            return False
        layouts, before, after = self.layouts, path[:-1], path[1:]
        network = layouts.network
        at_start, at_end = np.atleast_2d(layouts.size_at_start, layouts.size_at_end)
        nodes, shorter = network.second[before], np.minimum(network.length[before], network.length[after])
        sides = self.pricing(network.only(np.append(before, after)), np.tile(nodes, (1, 2)), np.tile(shorter, 2))
        sizes = np.maximum(at_end[:, before], at_start[:, after]).min(axis=0)
        dearer = network.pairs[nodes] * sides.reshape(2, -1).max(axis=0) > layouts.node_cost[nodes, sizes]
        added = set(shorter[dearer].tolist()) - set(self.costs)
        for level in added:
            self.costs[level] = self.pricing(network, network.ends, level)
        if added:
            self._tabulate(network)
        return bool(added)

    def _tabulate(self, network: Network) -> None:
        """A panel is closed to each level above that of its own length."""
        levels = np.array(sorted(self.costs))
        closed = np.arange(len(levels))[:, None] > np.searchsorted(levels, network.length)
        table = np.stack([self.costs[level] for level in levels], axis=1)
        self.layouts = _ranked(network, np.where(closed, np.inf, table))
