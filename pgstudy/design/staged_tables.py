"""What a staged girder's checks start from and lead to: its sections, its share of the traffic, and its studs."""

from typing import NamedTuple

import numpy as np

from pgstudy.design.staged import StagedMember
from pgstudy.mechanics.composite import Composite, Slab
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.section import Section
from pgstudy.rules.base import Check


class Yielding(NamedTuple):
    """M_y at the place `x`, after the factored moments `lasting` on the bare steel and on the long-term section."""

    moment: float
    x: float
    lasting: tuple[float, float]
    combination: str


class StagedSection(NamedTuple):
    """One of the girder's different sections, in one position. `yielding` is None with no slab, or no sagging."""

    section: Section
    extents: list[tuple[float, float]]
    position: str
    composite: Composite
    yielding: Yielding | None


def sections(member: StagedMember) -> list[StagedSection]:
    """M_y is taken where the section sags the most under the first of the strength combinations."""
    cuts, spots, found = member.pieces.cuts.tolist(), member.spots, []
    groups: dict[Section, list[int]] = {}
    for piece, section in enumerate([member.section, *(step.section for step in member.steps)]):
        groups.setdefault(section, []).append(piece)
    cases = member.under(member.problem.combinations[0])  # type: ignore[arg-type]
    moments = [np.broadcast_arrays(*actions.at(spots.x, spots.side).by_stage(True)) for actions in cases]
    for section, pieces in groups.items():
        extents = [(cuts[piece], cuts[piece + 1]) for piece in pieces]
        for (name, position), actions, stages in zip(member.positions.items(), cases, moments, strict=True):
            composite, yielding = position.composite(section, member.problem.material), None
            sagging = np.where(np.isin(spots.piece, pieces), sum(stages), 0.0)
            if composite.slab and sagging.max() > 0:
                peak = np.round(sagging / sagging.max(), 9).argmax()
                lasting = float(stages[0][peak]), float(stages[1][peak])
                moment = float(member.stages.yield_moment(composite, list(lasting)))
                yielding = Yielding(moment, float(spots.places[peak]), lasting, actions.state.name)
            found.append(StagedSection(section, extents, name, composite, yielding))
    return found


def slabs(member: StagedMember) -> dict[str, Slab]:
    deck, bridge, material = member.problem.deck, member.problem.bridge, member.problem.material
    if deck is None:
        return {}
    widths = {name: deck.width or (bridge.tributary_width(name) if bridge else 0.0) for name in member.positions}
    return {name: member.stages.slab(deck, width, material) for name, width in widths.items()}


class Region(NamedTuple):
    """A span, or a pier with the mean `length` and K_g of its spans. `candidates` are the factors that were weighed."""

    length: float
    stiffness: float | None
    factors: dict[str, float]
    candidates: dict[str, float]


class Shares(NamedTuple):
    """The lanes on a girder in one position."""

    spans: list[Region]
    piers: list[Region]
    deflection: float

    @property
    def greatest(self) -> dict[str, float]:
        regions = self.spans + self.piers
        found = {name: max(region.factors[name] for region in regions) for name in regions[0].factors}
        return found | {"deflection": self.deflection}


def distribution(member: StagedMember) -> dict[str, Shares]:
    spans, found = np.array(member.problem.loading.spans), {}
    pairs = spans[:-1] + spans[1:]
    lengths = np.append(spans, pairs / 2)
    for name, position in member.positions.items():
        if (lanes := position.staging.lanes) is None:
            continue
        stiffness: list[float | None] = [None] * len(lengths)
        if position.stiffness is not None:
            sums = position.stiffness * spans
            stiffness = np.append(position.stiffness, (sums[:-1] + sums[1:]) / pairs).tolist()
        regions = []
        for index, length in enumerate(lengths.tolist()):
            factors, candidates = (
                {key: float(np.broadcast_to(value, lengths.shape)[index]) for key, value in values.items()}
                for values in (lanes.factors._asdict(), lanes.working)
            )
            regions.append(Region(length, stiffness[index], factors, candidates))
        found[name] = Shares(regions[: len(spans)], regions[len(spans) :], float(lanes.deflection))
    return found


class StudRows(NamedTuple):
    """At some places: the studs in a row, and the greatest pitch that passes in every position.

    `total` is about how many the girder has, at the study's own pitch or else at the greatest. `reach` is
    the least and the most of the greatest pitch, anywhere.
    """

    per_row: np.ndarray
    pitch: np.ndarray
    total: float
    reach: tuple[float, float]


def studs(member: StagedMember, x: np.ndarray) -> StudRows | None:
    """Where a step or a brace stands at one of `x`, the side with the lesser pitch."""
    firsts: dict[str, Check] = {}
    for check in member.studs():
        firsts.setdefault(check.case, check)
    if not (firsts and member.problem.deck):
        return None
    places, checks = member.spots.places, list(firsts.values())
    pitch = np.min([check.capacity + 0 * places for check in checks], axis=0)
    per_row = checks[0].terms["ratio"]["n_s"] + 0 * places
    with np.errstate(divide="ignore"):
        density = per_row / (member.problem.deck.studs.pitch or pitch)
    distances = np.abs(places - x[:, None])
    nearest = np.where(distances <= distances.min(axis=1, keepdims=True) + SAME_PLACE, pitch, np.inf).argmin(axis=1)
    total = float(np.diff(places) @ (density[:-1] + density[1:]) / 2)
    return StudRows(per_row[nearest], pitch[nearest], total, (float(pitch.min()), float(pitch.max())))
