"""The user's own moments and shears, turned to this package's signs and fitted to the span."""

import math

import numpy as np

from pgstudy.errors import InputError
from pgstudy.mechanics.bracing import NEARBY
from pgstudy.mechanics.loads import Envelope
from pgstudy.mechanics.table_fit import AGREEMENT, misfit, shears_suffice, slope_over_shear
from pgstudy.mechanics.table_shape import SLIGHT, table_shape
from pgstudy.study.forces.headings import LAYOUT
from pgstudy.study.forces.read import Forces, Settings, read_forces
from pgstudy.study.forces.stations import Stations, settle_jumps
from pgstudy.study.keys import Keys
from pgstudy.study.measures import length_text
from pgstudy.study.tables import Source

_OFFSET = 0.1
"""A table that stops within this share of the span from a support is carried on to it."""


def read_envelope(keys: Keys, span: float, name: str = "") -> Envelope | None:
    """The table of a load of type "envelope". It is resolved as the chosen rows, in their own units and signs."""
    sagging = keys.choice("sagging", ("positive", "negative")) if keys.has("sagging") else ""
    settings, source = Settings.of(keys), Source.of(keys, "file", "table", LAYOUT.example)
    if source is None or not keys.sound:
        return None
    if not name and settings.description:
        keys.resolved["name"] = name = settings.description
    with source.reading():
        forces = read_forces(source, settings, span)
        written, needs_sides = settle_jumps(forces.stations)
        sagging = sagging or _sagging(source, forces)
        if forces.components and _opposes(_turned(written, sagging)):
            written = written.negated("shear")  # the program's own convention, which needs no warning
        keys.resolved["table"] = _resolved(written, needs_sides)
        if math.isnan(span):
            return None
        x, moments, shears = _signed(keys, _turned(written, sagging))
        if forces.assumes_span:
            _check_length(x, moments, shears, keys.reading.system)
        x, moments, shears = _on_span(keys, x, moments, shears, span)
        _warn_of_misfit(keys, *misfit(x, moments, shears))
        least_moment, least_shear = (_row(rows[1]) if len(rows) > 1 else None for rows in (moments, shears))
        return Envelope(_row(x), _row(moments[0]), _row(shears[0]), least_moment, least_shear, name)
    return None


def _row(values: np.ndarray) -> tuple[float, ...]:
    return tuple((values + 0.0).tolist())


def _resolved(stations: Stations, with_sides: bool) -> dict[str, list[float] | list[str]]:
    table = {f"{name} ({stations.units[name].symbol})": values.tolist() for name, values in stations.numbers.items()}
    if with_sides:
        table["side"] = np.where(np.append(np.diff(stations["x"]) == 0, False), "before", "after").tolist()
    return table


def _turned(stations: Stations, sagging: str) -> Stations:
    return stations.negated("moment") if sagging == "negative" else stations


def _sagging(source: Source, forces: Forces) -> str:
    """The sign of sagging where the study does not give it. On a simple span, most of a table must sag."""
    stations = forces.stations
    x, moments, shears = stations["x"], stations.bounds("moment"), stations.bounds("shear")
    sag, hog = (np.trapezoid(np.maximum(moment, 0.0), x) for moment in (moments[0], -moments[-1]))
    middle = np.interp((x[0] + x[-1]) / 2, x, moments[0] + moments[-1])
    hogs = hog > 0.9 * sag or middle < -SLIGHT * np.abs(moments).max()
    if forces.components == ("Mz", "Fy"):  # PyNite's, where a downward load gives a positive Fy at the left
        downwards = np.trapezoid(shears[0] * (x.mean() - x), x) > 0
        if downwards and hogs and sag < 0.9 * hog:
            source.keys.resolved["sagging"] = "negative"
            source.warn('Mz is read as PyNite gives it, with sagging negative. Write sagging = "negative" to confirm.')
            return "negative"
        if not (hogs or downwards):
            raise InputError(
                'by PyNite\'s signs, Mz and Fy show an upward load. If so write sagging = "negative"; if the load is '
                'downward, sagging = "positive".'
            )
    if hogs:
        raise InputError(
            "the table hogs about as much as it sags, or more, so it may have another sign convention. Sagging is "
            'positive here: write sagging = "negative" if it is negative in the table, or sagging = "positive" if the '
            "girder does hog."
        )
    return "positive"


def _holds_magnitudes(shears: np.ndarray) -> bool:
    return len(shears) == 1 and bool(shears.min() >= 0 or shears.max() <= 0)


def _opposes(stations: Stations) -> bool:
    """Whether the shears run opposite to the slope of the moments."""
    moments, shears = stations.bounds("moment"), stations.bounds("shear")
    middle = shears[0] + shears[-1]
    agreement = np.diff(moments[0] + moments[-1]) * (middle[1:] + middle[:-1]) * (np.diff(stations["x"]) > 0)
    return bool(agreement.sum() < -0.5 * np.abs(agreement).sum()) and not _holds_magnitudes(shears)


def _signed(keys: Keys, stations: Stations) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """x, the moments, and the shears as their slope. A lone column of shears of one sign holds magnitudes."""
    x, moments, shears = stations["x"], stations.bounds("moment"), stations.bounds("shear")
    sizes = shears.min() >= 0 and shears[0, -1] > 0 and shears_suffice(x, moments, shears)
    if "shear_max" in stations.numbers and len(shears) == 1 and not sizes:
        raise InputError(
            "shear_max alone misses the shear at one end. Add shear_min, or name one state's column shear."
        )
    if _holds_magnitudes(shears):
        shears = np.abs(shears) * [[1], [-1]]
    elif _opposes(stations):
        keys.warn("", "the table's shears run opposite to the slope of its moments, so their signs have been changed.")
        shears = -shears[::-1]
    return x, np.minimum.accumulate(moments), np.minimum.accumulate(shears)


def _check_length(x: np.ndarray, moments: np.ndarray, shears: np.ndarray, system: str) -> None:
    """An envelope's shears follow its moments only roughly, since they come from other placings of the load."""
    if abs((ratio := slope_over_shear(x, moments, shears)) - 1) > AGREEMENT * (1 if len(moments) == 1 else 10):
        length, span = (length_text(share * x[-1], system, digits=4) for share in (ratio, 1.0))
        raise InputError(
            f"the points are shares of the member's length, and its forces are those of a member about {length} long, "
            f"not of the span of {span}. Check the span and the member."
        )


def _warn_of_misfit(keys: Keys, small: str, factor: float) -> None:
    if small:
        other, ends = ("moments", ", and the shears at both ends") if small == "shears" else ("shears", "")
        meanwhile = f" Meanwhile they are multiplied by {factor:.4g}." if factor > 1 + AGREEMENT else ""
        keys.warn("", f"the table's {small} are too small for its {other}. Check the units of both{ends}.{meanwhile}")


def _on_span(
    keys: Keys, x: np.ndarray, moments: np.ndarray, shears: np.ndarray, span: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """From support to support. Stations at the supports' faces are carried on as their curves run."""
    first, last, length = (length_text(value, keys.reading.system) for value in (x[0], x[-1], span))
    if abs(x[0]) > NEARBY * span >= abs(x[-1] - x[0] - span):
        keys.warn("", f"x runs from {first} to {last}, which is the span's length, so it is measured from {first}.")
        x = x - x[0]
    gaps = np.array([x[0], span - x[-1]])
    if not ((gaps >= -NEARBY * span) & (gaps <= _OFFSET * span * (1 + 1e-9))).all():
        raise InputError(
            f"x runs from {first} to {last}. Give rows from 0 to the span of {length}, and check x's unit."
        )
    peak = np.abs(moments).max()
    if gaps[0] <= NEARBY * span < gaps[1] and moments[0, [0, -1]].min() > SLIGHT * peak and moments.min() >= 0:
        # The first row has a moment too, so x is measured from a face. Each end's moment shows its share of the gap.
        reaches = moments[0, [0, -1]] * np.abs(shears[:, [-1, 0]]).max(axis=0)
        gaps = gaps.sum() * (reaches / reaches.sum() if reaches.all() else np.array([0.5, 0.5]))
        x = x - x[0] + gaps[0]
    short = gaps > NEARBY * span
    x = np.where((x == x[0]) & ~short[0], 0.0, np.where((x == x[-1]) & ~short[1], span, np.clip(x, 0.0, span)))
    if not short.any():
        return x, moments, shears
    keys.warn("", f"x runs from {first} to {last}, so the forces are carried on to the supports, with no load added.")
    shape, never_hogs = table_shape(x, moments, shears), moments.min() >= -SLIGHT * peak
    for end, support in ((end, support) for end, support in ((0, 0.0), (-1, span)) if short[end]):
        drop = np.abs(shears[:, end]).max() * gaps[end]
        if drop > SLIGHT * peak and np.abs(moments[:, end]).max() < drop / 4:
            raise InputError(
                f"x runs from {first} to {last}, and the moment is spent there, so the table is for a shorter span "
                f"than this span of {length}. Check the span and the member."
            )
        inner = np.searchsorted(x, x[-1]) - 1 if end else np.searchsorted(x, x[0], side="right")
        more_shears = shears[:, end] + (shears[:, inner] - shears[:, end]) * (support - x[end]) / (x[inner] - x[end])
        more_moments = shape.beyond(support)[[0, -1]][: len(moments)]
        if never_hogs and moments[0, end] > drop - AGREEMENT * peak:
            more_moments = 0 * more_moments
        at = len(x) if end else 0
        x = np.insert(x, at, support)
        moments = np.insert(moments, at, np.sort(more_moments)[::-1], axis=1)
        shears = np.insert(shears, at, np.sort(more_shears)[::-1], axis=1)
    return x, moments, shears
