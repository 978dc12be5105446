"""The entries of the response surface's tables, each from the solver, one load direction at a time."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from scipy.interpolate import PchipInterpolator

from pgstudy.mechanics.buckling import euler_stress
from pgstudy.mechanics.material import POISSON
from pgstudy.web.equilibrium import PATH_TOLERANCE, LargeDeflection
from pgstudy.web.extrapolation import MeshPair, Response, automatic_pair, largest_on_edges, mode_of
from pgstudy.web.fields import likeness, resample, signed_peak
from pgstudy.web.mesh import Plate, Stress
from pgstudy.web.model import model_range, slender_scale
from pgstudy.web.panel import DEFAULT_IMPERFECTION, Array

Nodes: TypeAlias = Mapping[str, Sequence[float]]

_SMALLEST = 0.03
"""Stands in for a level or a drop of zero, where an entry is the limit of a ratio."""
_BETA, MAX_SIGMA, MAX_TAU = 450.0, 55.0, 32.0
"""The tables reach as far as this web does at the allowables of a 100 ksi steel."""
_IMPERFECTIONS = (1 / 500, 1 / 92)
_CORRECTED_IMPERFECTIONS = (1 / 300, 1 / 92)
"""The imperfections that the main table and the corrections must reach those stresses with."""
_SAME_SHAPE = 0.9
_CHEAP = 0.7
"""The meshes for the correction tables, against the solver's own. Most of their error cancels."""
_LONG = 0.85
"""The same for the main table's longest panels."""
_VERY_LONG, _VERY_LONG_LEVEL = 9.0, 1.85
"""Beyond that α, panels are solved up to this level only. Above it their many buckles snap one by one, for minutes."""


@lru_cache(maxsize=64)
def coefficient(alpha: float, top: float, bottom: float, shear: float) -> float:
    """The buckling factor of a stress given in σ_E."""
    plate, stress = Plate(alpha, POISSON), Stress(top, bottom, shear)
    return automatic_pair(plate, [stress.times(1e-3)]).factor(stress)


def coefficient_entries(name: str, alpha: float, psis: Sequence[float]) -> float | list[float]:
    """Of the table "bending", "shear" or "gradient"."""
    bending = coefficient(alpha, 1.0, -1.0, 0.0)
    if name == "gradient":
        return [bending / coefficient(alpha, 1.0, psi, 0.0) for psi in psis]
    return (bending if name == "bending" else coefficient(alpha, 0.0, 0.0, 1.0)) / slender_scale(alpha)


def unit_load(alpha: float, psi: float, shear_share: float) -> Stress:
    """The stress at a level of 1."""
    size = math.hypot(shear_share, 1 - shear_share)
    top = coefficient(alpha, 1.0, psi, 0.0) * (1 - shear_share) / size
    return Stress(top, psi * top, coefficient(alpha, 0.0, 0.0, 1.0) * shear_share / size)


def _levels(nodes: Nodes, alpha: float, amplitude: float, imperfections: tuple[float, float]) -> list[float]:
    """The levels to solve at. Higher ones are out of reach of the cells around this node, and stay NaN."""

    def neighbours(axis: str, value: float) -> tuple[float, float]:
        index = list(nodes[axis]).index(value)
        return nodes[axis][max(index - 1, 0)], nodes[axis][min(index + 1, len(nodes[axis]) - 1)]

    (shorter, longer), (flatter, deeper) = neighbours("alpha", alpha), neighbours("amplitude", amplitude)
    if flatter > imperfections[1] * _BETA * min(longer, 1):
        return []
    psi = max(nodes.get("psi", [-1.0]))
    reach = max(
        math.hypot(MAX_SIGMA / coefficient(near, 1.0, psi, 0.0), MAX_TAU / coefficient(near, 0.0, 0.0, 1.0))
        / euler_stress(min(_BETA, deeper / imperfections[0] / min(near, 1)))
        for near in (shorter, alpha, longer)
    )
    highest = min(1.1 * reach, _VERY_LONG_LEVEL if alpha > _VERY_LONG else np.inf)
    count = int(np.searchsorted(nodes["level"], highest)) + 1
    return [max(level, _SMALLEST) for level in nodes["level"][:count]]


def _ray(pair: MeshPair, unit: Stress, amplitude: float, levels: list[float], drops: Array) -> Array:
    """The stress ranges of proportional cycles, in σ_E, indexed [level, drop]; and in a last column, w_1/t.

    The minimum of each cycle is interpolated between the states on the way up. That fails once the web has
    snapped to a shape which it keeps on the way down, so from there on each cycle is solved as such.
    """
    loads = [unit.times(level) for level in levels]
    rising = pair.respond(loads, amplitude)
    scaled = rising.stresses / model_range(amplitude, np.array(levels), 1.0)[:, None, None, None]
    reversible = _reversible_states(pair, loads, rising)
    between = PchipInterpolator(levels[: max(reversible, 2)], scaled[: max(reversible, 2)])
    ranges = []
    for index, level in enumerate(levels):
        lows = level * (1 - drops)
        if index < reversible:
            high = rising.stresses[index]
            low = between(lows) * model_range(amplitude, lows, 1.0)[:, None, None, None]
        else:
            cycle = pair.respond([unit.times(value) for value in (level, *lows)], amplitude).stresses
            high, low = cycle[0], cycle[1:]
        ranges.append([*largest_on_edges(high - low), abs(signed_peak(rising.added[index]))])
    return np.array(ranges)


def _reversible_states(pair: MeshPair, loads: list[Stress], rising: Response) -> int:
    """How many of the states on the way up are met again on the way down."""
    plate = LargeDeflection(pair.coarse, resample(rising.initial, pair.coarse.shape))
    states = resample(rising.added, pair.coarse.shape)
    for index in range(1, len(loads)):
        if likeness(states[index], states[index - 1]) < _SAME_SHAPE:
            back = plate.settle(states[index], loads[index - 1], PATH_TOLERANCE)
            if likeness(back, states[index - 1]) < _SAME_SHAPE:
                return index
    return len(loads)


def _proportional(
    nodes: Nodes,
    alpha: float,
    psi: float,
    shear_share: float,
    refinement: float,
    imperfections: tuple[float, float],
) -> Array:
    """The columns of `_ray` over those of the one-mode model, indexed [amplitude, level, column]."""
    unit, drops = unit_load(alpha, psi, shear_share), np.maximum(nodes["drop"], _SMALLEST)
    pair = automatic_pair(Plate(alpha, POISSON), [unit], refinement)
    entries = np.full([len(nodes["amplitude"]), len(nodes["level"]), drops.size + 1], np.nan)
    for entry, amplitude in zip(entries, nodes["amplitude"], strict=True):
        if levels := _levels(nodes, alpha, amplitude, imperfections):
            model = model_range(amplitude, np.array(levels)[:, None], np.append(drops, 1.0))
            model[:, :-1] *= slender_scale(alpha)
            entry[: len(levels)] = _ray(pair, unit, amplitude, levels, drops) / model
    return entries


def _columns(entries: Array, with_deflection: bool) -> Array:
    return entries if with_deflection else entries[..., :-1]


def range_entries(nodes: Nodes, alpha: float, shear_share: float, with_deflection: bool = False) -> Array:
    """The main table, indexed [amplitude, level, drop]. `with_deflection` adds its twin after the last drop."""
    refinement = 1.0 if alpha <= 5 else _LONG
    return _columns(_proportional(nodes, alpha, -1.0, shear_share, refinement, _IMPERFECTIONS), with_deflection)


def complete_very_long(nodes: Nodes, entries: Array) -> None:
    """In the whole main table, let the levels that were not solved follow those of the longest panel that was."""
    alpha, level = np.searchsorted(nodes["alpha"], _VERY_LONG, "right"), list(nodes["level"]).index(_VERY_LONG_LEVEL)
    growth = entries[alpha - 1, :, :, level:] / entries[alpha - 1, :, :, level : level + 1]
    entries[alpha:, :, :, level + 1 :] = entries[alpha:, :, :, level : level + 1] * growth[:, :, 1:]


def overload_entries(nodes: Nodes, alpha: float, shear_share: float, with_deflection: bool = False) -> Array:
    """The main table's entries beyond its end, over those at its end. Indexed as it is."""
    lead_in = (0.0, 1.5)
    longer = {**nodes, "level": (*lead_in, *nodes["level"])}
    entries = _proportional(longer, alpha, -1.0, shear_share, 1.15, (DEFAULT_IMPERFECTION, _IMPERFECTIONS[1]))
    return _columns(entries[:, len(lead_in) :] / entries[:, [len(lead_in)]], with_deflection)


def unsymmetric_entries(nodes: Nodes, alpha: float, shear_share: float, with_deflection: bool = False) -> Array:
    """The entries at each ψ over those at ψ = −1, indexed by ψ and then as the main table."""
    if shear_share == 1:
        return np.ones(
            [len(nodes[axis]) for axis in ("psi", "amplitude", "level")] + [len(nodes["drop"]) + with_deflection]
        )
    entries = np.array(
        [_proportional(nodes, alpha, psi, shear_share, _CHEAP, _CORRECTED_IMPERFECTIONS) for psi in nodes["psi"]]
    )
    return _columns(entries / entries[list(nodes["psi"]).index(-1)], with_deflection)


def cycle_entries(nodes: Nodes, alpha: float, shear_share: float) -> Array:
    """Each cycle's range over that of the proportional one, indexed [amplitude, level, drop, skew]."""
    unit = unit_load(alpha, -1.0, shear_share)
    mesh = automatic_pair(Plate(alpha, POISSON), [unit], 0.9).coarse
    mode = mode_of(mesh, unit)
    unit = unit.times(mode.factor / automatic_pair(mesh.plate, [unit]).factor(unit))
    drops, skews = np.maximum(nodes["drop"], _SMALLEST), list(nodes["skew"])
    unreversed = int(np.sum(drops <= 1))
    entries = np.full([len(nodes[axis]) for axis in ("amplitude", "level", "drop", "skew")], np.nan)
    for by_level, amplitude in zip(entries, nodes["amplitude"], strict=True):
        plate = LargeDeflection(mesh, amplitude * mode.shape)
        peaks = [unit.times(level) for level in _levels(nodes, alpha, amplitude, _CORRECTED_IMPERFECTIONS)]
        for entry, peak, state in zip(by_level, peaks, plate.follow(peaks), strict=False):
            for column, skew in enumerate(skews):
                troughs = [_trough(peak, drop, skew) for drop in drops[: unreversed if skew < 0 else None]]
                swings = [mesh.bending_stresses(state - low) for low in plate.follow(troughs, (state, peak))]
                entry[: len(troughs), column] = largest_on_edges(np.array(swings))
            # Reversed shear never has a negative skew. These entries only complete the cells at a drop of 1.
            entry[unreversed:, : skews.index(0)] = entry[unreversed:, [skews.index(0)]]
            entry /= entry[np.minimum(np.arange(drops.size), unreversed - 1), skews.index(0), None]
    return entries


def _trough(peak: Stress, drop: float, skew: float) -> Stress:
    """The minimum load of the cycle with this drop and skew."""
    sigma, tau = 1 - min(drop, 1) * (1 - max(skew, 0)), 1 - drop * (1 + min(skew, 0))
    return Stress(sigma * peak.top, sigma * peak.bottom, tau * peak.shear)
