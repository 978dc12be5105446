"""The deflection of a girder that is built in stages, each load on the stiffness of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.deflection import Parts, dead_deflection, live_deflection, total_deflection
from pgstudy.mechanics.loads import Loading
from pgstudy.mechanics.staged import Staging, loads_of


def _greatest(candidates: Sequence[Parts]) -> Parts:
    best, *others = candidates
    for other in others:
        more = other[0] + other[1] > best[0] + best[1]
        bending, shear, place = (np.where(more, *pair) for pair in zip(other, best, strict=True))
        best = bending, shear, place
    return best


def live_parts(staging: Staging, span: int) -> Parts:
    """The greatest in one span, under the study's own live loads and the worst of a bridge's."""
    lanes, part = staging.lanes, "total" if "total" in staging.loading.cases else "live"
    traffic = (
        [tuple(replace(x, factor=x.factor * lanes.deflection) for x in loads) for loads in lanes.sagging]
        if lanes
        else [()]
    )
    own = tuple(x for x in staging.loading.loads if x.case == "live") if part == "total" else ()
    return _greatest(
        [
            live_deflection(
                loads_of(staging.loading, part, own + loads),
                *staging.rigidities[2:],
                staging.frequency_if_needed,  # type: ignore[misc]
                beam=staging.beams[2],
                span=span,
                self_weight=staging.mass,
            )
            for loads in traffic
        ]
    )


def _lasting(staging: Staging) -> Iterator[tuple[Loading, int, Real, Real]]:
    """Each permanent loading with its stage, its own weight, and the factor on it."""
    yield loads_of(staging.loading, "steel"), 0, staging.self_weight, 1.0
    yield from [(staging.deck(), 0, 0.0, staging.wet_weight)] if np.any(staging.wet_weight) else []
    for part in ("composite", "surfacing"):
        yield from [(loading, 1, 0.0, 1.0)] if (loading := loads_of(staging.loading, part)).loads else []


def total_parts(stagings: Sequence[Staging], span: int) -> Parts:
    """The greatest of these girders' under dead plus live load. Each stage's peak is added, wherever it stands."""
    candidates = []
    for staging in stagings:
        bending, shear, place = live_parts(staging, span)
        for loading, stage, weight, factor in _lasting(staging):
            rigidities = staging.rigidities[stage], staging.rigidities[3]
            more = total_deflection(loading, weight, *rigidities, beam=staging.beams[stage], span=span)
            bending, shear = bending + factor * more[0], shear + factor * more[1]
        candidates.append((bending, shear, place))
    return _greatest(candidates)


def camber_by_stage(staging: Staging, x: np.ndarray) -> np.ndarray:
    """Of one girder at these places, downwards: from the loads on the bare steel, and from later ones."""
    rows = np.zeros((2, len(x)))
    for loading, stage, weight, factor in _lasting(staging):
        rigidities = staging.rigidities[stage], staging.rigidities[3]
        rows[stage] += factor * dead_deflection(loading, weight, rigidities, x, staging.beams[stage])
    return rows
