"""A girder in each position that it can stand in: its slab, its stiffness at each stage, and its share of the loads."""

from dataclasses import dataclass, replace

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design.problem import Problem
from pgstudy.mechanics.composite import Composite, Slab
from pgstudy.mechanics.loads import Axles, Load, Loading, Train, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.pieces import Pieces
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.staged import Staging


@dataclass(frozen=True)
class Position:
    """`slab` is None where no deck acts with the steel. `stiffness` is each span's K_g, where there is a deck."""

    slab: Slab | None
    staging: Staging
    stiffness: Real = None

    def composite(self, section: Section, material: Material) -> Composite:
        return _composite(section, material, self.slab)


def _composite(section: Section, material: Material, slab: Slab | None) -> Composite:
    return Composite(replace(section, steels=section.yield_stresses(material.yield_stress)), slab)


def positions_of(problem: Problem, pieces: Pieces, self_weight: Real) -> dict[str, Position]:
    """By name. With no bridge there is one, and it has none."""
    names = problem.bridge.positions if problem.bridge else ("",)
    return {name: _position(problem, pieces, self_weight, name) for name in names}


def _position(problem: Problem, pieces: Pieces, self_weight: Real, name: str) -> Position:
    stages, material, deck, bridge = problem.stages, problem.material, problem.deck, problem.bridge
    assert stages is not None
    loading, wet_weight = _loading(problem, name)
    slab = stiffness = None
    if deck:
        share = bridge.tributary_width(name) if bridge else deck.width or 0.0
        slab = stages.slab(deck, deck.width or share, material)
        stiffness = _span_means(_composite(pieces.sections, material, slab).stiffness, pieces, loading)
        if deck.self_weight:
            wet_weight = deck.density * (share * deck.thickness + _haunch_area(pieces, deck.haunch or 0.0))
    lanes = stages.lanes(bridge, slab, name, loading.spans, stiffness) if bridge else None
    slab = slab if deck and deck.composite else None
    inertias = [stage.inertia for stage in _composite(pieces.sections, material, slab).stages]
    first = [np.ravel(value)[0] if len(pieces) > 1 else value for value in (*inertias, pieces.sections.web_area)]
    rigidities = (*(material.elastic_modulus * inertia for inertia in first[:3]), material.shear_modulus * first[3])
    beams = tuple(pieces.beam(loading.supports, inertia) for inertia in inertias)
    lists_deck = not (deck and deck.self_weight)
    staging = Staging(loading, beams, rigidities, self_weight, wet_weight, name, bridge, lanes, lists_deck)
    return Position(slab, staging, stiffness)


def _haunch_area(pieces: Pieces, haunch: float) -> Real:
    top = pieces.sections.top
    width, thickness = (np.max(top.width), np.min(top.thickness)) if len(pieces) > 1 else (top.width, top.thickness)
    return width * np.maximum(haunch - thickness, 0.0)


def _span_means(values: Real, pieces: Pieces, loading: Loading) -> np.ndarray:
    """From a value for each piece, to its mean over each span along a first axis."""
    if len(pieces) == 1:
        return np.broadcast_to(values, (len(loading.spans), *np.shape(values)))
    sums = np.append(0.0, np.cumsum(values * np.diff(pieces.cuts)))
    return np.diff(np.interp(loading.supports, pieces.cuts, sums)) / loading.spans


def _loading(problem: Problem, position: str) -> tuple[Loading, float]:
    """With the loads on any brackets. If the deck is not weighed, the uniform loads that stand for it are set apart."""
    loading, bridge, deck = problem.loading, problem.bridge, problem.deck
    loads: list[Load] = list(loading.loads)
    wet = 0.0
    if loading.pours and not (deck and deck.self_weight):
        poured = [
            x for x in loads if isinstance(x, Uniform) and (x.case, x.stage, x.is_partial) == ("dead", "steel", False)
        ]
        loads, wet = [x for x in loads if x not in poured], sum(x.scale * x.value for x in poured)
    if bridge and bridge.brackets and position == "exterior":
        along, machine = bridge.brackets.construction, bridge.brackets.machine
        loads += [Uniform(along, case="construction")] * bool(along)
        loads += [Axles((Train((machine,)),), case="construction")] * bool(machine)
    return loading if tuple(loads) == loading.loads else replace(loading, loads=tuple(loads)), wet
