"""Section 3: shear lag, which narrows a flange that is wide beside its span."""

from dataclasses import replace

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics import piers
from pgstudy.mechanics.loads import Loading
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules.en1993 import formulas


def effective_length(loading: Loading, hogging: bool) -> float:
    """Figure 3.1: the least L_e of any span, or of any pier."""
    spans = np.array(loading.spans)
    if len(spans) == 1:
        return float(spans[0])
    if hogging:
        return float(0.25 * (spans[:-1] + spans[1:]).min())
    return float(min(0.85 * spans[[0, -1]].min(), 0.7 * spans[1:-1].min(initial=np.inf)))


def _kappa(section: Section, flange: Plate, length: Real) -> Real:
    return (flange.width - section.thickness) / 2 / length


def at_strength(section: Section, flange: Plate, loading: Loading | None, hogging: bool) -> Real:
    """Eq. 3.5: β^κ."""
    if (
        loading is None
        or np.max(kappa := _kappa(section, flange, effective_length(loading, hogging)), initial=0) <= 0.02
    ):
        return 1.0
    return formulas.shear_lag(kappa, hogging and bool(loading.piers)) ** kappa


def near_pier(loading: Loading, x: Real, share: float) -> Real:
    """As for `effective_length`, a table's hogging at the girder's end makes no pier."""
    return piers.near_pier(loading, x, share, at_ends=False)


def elastic(section: Section, loading: Loading, x: Real) -> Section:
    """For service and fatigue at these places: as in hogging within a quarter of the span from a pier."""
    lengths = [effective_length(loading, hogging) for hogging in (False, True)]
    if max(np.max(_kappa(section, one, min(lengths)), initial=0) for one in (section.top, section.bottom)) <= 0.02:
        return section
    hogging = near_pier(loading, x, 0.25)
    top, bottom = (
        Plate(
            one.width * formulas.shear_lag(_kappa(section, one, np.where(hogging, *lengths[::-1])), hogging),
            one.thickness,
        )
        for one in (section.top, section.bottom)
    )
    return replace(section, top=top, bottom=bottom)
