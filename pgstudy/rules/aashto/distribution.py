"""4.6.2.2: the lanes that one girder takes, under a concrete deck on steel girders. Lengths are in inches."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.bridge import Bridge
from pgstudy.mechanics.staged import Factors

FOOT = 12.0
_LANE, _GAUGE, _CLEARANCE = 12 * FOOT, 6 * FOOT, 2 * FOOT
_PRESENCE = (1.2, 1.0, 0.85, 0.65)
_WIDEST = 16 * FOOT
_METRIC_LANE = 3.6576 / 3.6
STIFFNESS_RANGE = (1e4, 7e6)


def lanes(roadway: float) -> int:
    """3.6.1.1.1."""
    return max(int(roadway / _LANE + 1e-9), 1 + (roadway >= 20 * FOOT - 1e-9))


def presence(loaded: int) -> float:
    """3.6.1.1.2: m."""
    return _PRESENCE[min(loaded, len(_PRESENCE)) - 1]


def stiffness_ratio(stiffness: Real, length: Real, slab: float) -> Real:
    """K_g/(12·L·t_s³), with L in feet."""
    return stiffness / (length * slab**3)


def interior_moment(spacing: float, length: Real, ratio: Real) -> tuple[Real, Real]:
    """Table 4.6.2.2.2b-1: for one lane, and for two or more."""
    feet, share = spacing / FOOT, spacing / length
    return 0.06 + (feet / 14) ** 0.4 * share**0.3 * ratio**0.1, 0.075 + (feet / 9.5) ** 0.6 * share**0.2 * ratio**0.1


def interior_shear(spacing: float) -> tuple[float, float]:
    """Table 4.6.2.2.3a-1: the same."""
    feet = spacing / FOOT
    return 0.36 + feet / 25, 0.2 + feet / 12 - (feet / 35) ** 2


def exterior_ratios(edge: float) -> tuple[float, float]:
    """Tables 4.6.2.2.2d-1 and 4.6.2.2.3b-1: e for moment, and for shear."""
    return 0.77 + edge / FOOT / 9.1, 0.6 + edge / FOOT / 10


def skew_on_shear(skew: float, ratio: Real) -> Real:
    """Table 4.6.2.2.3c-1."""
    return 1 + 0.2 * ratio**-0.3 * np.tan(np.radians(skew))


def skew_on_moment(skew: float, spacing: float, length: Real, ratio: Real) -> Real:
    """Table 4.6.2.2.2e-1."""
    slope = np.tan(np.radians(min(skew, 60.0))) * (skew >= 30)
    return 1 - 0.25 * ratio**0.25 * np.sqrt(spacing / length) * slope**1.5


def _wheels_borne(arms: np.ndarray, spacing: float) -> Real:
    return np.maximum(1 - arms / spacing, 0.0).sum(axis=-1)


def lever_arms(bridge: Bridge, position: str, loaded: int) -> np.ndarray:
    """From the girder to each wheel of so many trucks, where they load it the most.

    Trucks keep 2 ft from the barrier and 4 ft from one another. Over an interior girder they may stand anywhere.
    """
    wheels = np.add.outer((_GAUGE + 2 * _CLEARANCE) * np.arange(loaded), [0.0, _GAUGE]).ravel()
    over_girder = np.abs(wheels - wheels[:, None])  # each wheel in turn
    arms = wheels[None] + _CLEARANCE - bridge.edge if position == "exterior" else over_girder
    return arms[_wheels_borne(arms, bridge.spacing).argmax()]


@lru_cache(maxsize=64)
def lever_rule(bridge: Bridge, position: str) -> list[float]:
    """For one lane loaded, for two, and so on, with the deck hinged over each inner girder."""
    return [
        presence(loaded) * float(_wheels_borne(lever_arms(bridge, position, loaded), bridge.spacing)) / 2
        for loaded in range(1, lanes(bridge.roadway) + 1)
    ]


def from_centre(bridge: Bridge) -> tuple[np.ndarray, np.ndarray]:
    """The girders, and a truck in each lane from the barrier inwards."""
    offsets = bridge.spacing * (np.arange(bridge.girders) - (bridge.girders - 1) / 2)
    count = lanes(bridge.roadway)
    width = min(_LANE, bridge.roadway / count)
    return offsets, offsets[-1] + bridge.edge - _CLEARANCE - _GAUGE / 2 - width * np.arange(count)


def rigid_section(bridge: Bridge) -> list[float]:
    """C4.6.2.2.2d: the outer girder's share for one lane loaded, for two, and so on."""
    offsets, trucks = from_centre(bridge)
    shares = np.cumsum(1 / bridge.girders + offsets[-1] * trucks / np.square(offsets).sum())
    return [presence(loaded) * float(share) for loaded, share in enumerate(shares, start=1)]


def for_deflection(bridge: Bridge) -> float:
    """2.5.2.6.2: every lane is loaded, and all girders deflect alike."""
    count, given = lanes(bridge.roadway), bridge.distribution.deflection
    return presence(count) * count / bridge.girders if given is None else given


def by_lever_alone(bridge: Bridge, slab: float | None) -> bool:
    return slab is None or bridge.spacing > _WIDEST * (1 + 1e-9) or bridge.girders < 3


def credited_skew(bridge: Bridge, slab: float | None) -> float:
    """That which lowers the moments. The reduction belongs to the formulas, on four girders or more."""
    return bridge.skew * (bridge.skew_reduction and bridge.girders > 3 and not by_lever_alone(bridge, slab))


def _by_lanes(bridge: Bridge, position: str, length: Real, ratio: Real, working: dict[str, Real]) -> list[list[Real]]:
    """For moment and for shear: the factor for one lane, and then any for more. `ratio` is None for the lever rule."""
    lever = lever_rule(bridge, position)
    if ratio is None:
        working |= {f"lever rule, {_loaded(count)}": value for count, value in enumerate(lever, start=1)}
        return [list(lever), list(lever)]
    moment, shear = list(interior_moment(bridge.spacing, length, ratio)), list(interior_shear(bridge.spacing))
    if position == "exterior":
        of_moment, of_shear = exterior_ratios(bridge.edge)
        moment, shear = [lever[0], of_moment * moment[1]], [lever[0], of_shear * shear[1]]
    if bridge.girders == 3:
        shear = [lever[0], max(lever[1:], default=0.0)]
        moment = [np.minimum(*pair) for pair in zip(moment, shear, strict=True)]
    found = [values[: lanes(bridge.roadway)] for values in (moment, shear)]
    for name, values in zip(("moment", "shear"), found, strict=True):
        working |= {f"{name}, {count}": value for count, value in zip(("1 lane", "2 or more"), values, strict=False)}
    return found


def _loaded(count: int) -> str:
    return f"{count} lane{'s' * (count > 1)}"


def regions(values: np.ndarray, weights: Real = 1.0) -> np.ndarray:
    """From a first axis of spans, to one of spans and then piers, where it is the weighted mean of two spans."""
    weights = weights + 0 * values
    sums = values * weights
    return np.concatenate([values, (sums[:-1] + sums[1:]) / (weights[:-1] + weights[1:])])


def factors(
    bridge: Bridge, slab: float | None, position: str, spans: Sequence[float], stiffness: Real
) -> tuple[Factors, dict[str, Real]]:
    """For a `slab` of this thickness and each span's K_g, with the factors that they were chosen from.

    The correction for skew is on every shear, all along each girder. With no slab it takes K_g/(12·L·t_s³) as 1.
    """
    lengths = np.reshape(spans, (-1,) + (1,) * max(np.ndim(stiffness) - 1, 0))
    length = regions(lengths)
    ratio = stiffness_ratio(regions(stiffness, lengths), length, slab) if slab else np.ones_like(length)
    working: dict[str, Real] = {}
    moment, shear = _by_lanes(bridge, position, length, None if by_lever_alone(bridge, slab) else ratio, working)
    if position == "exterior":
        rigid = rigid_section(bridge)
        working |= {f"rigid section, {_loaded(count)}": value for count, value in enumerate(rigid, start=1)}
        moment, shear = ([np.maximum(values[0], rigid[0]), *values[1:], *rigid[1:]] for values in (moment, shear))
    on_shear = skew_on_shear(bridge.skew, ratio)
    on_moment = skew_on_moment(credited_skew(bridge, slab), bridge.spacing, length, ratio)
    if bridge.skew:
        working |= {"skew, on shear": on_shear} | ({"skew, on moment": on_moment} if bridge.skew_reduction else {})
    computed = (
        on_moment * reduce(np.maximum, moment),
        on_shear * reduce(np.maximum, shear),
        on_moment * moment[0] / _PRESENCE[0],
        on_shear * shear[0] / _PRESENCE[0],
    )
    given = bridge.distribution
    own = (
        given.moment,
        given.shear,
        given.fatigue,
        given.fatigue if given.fatigue_shear is None else given.fatigue_shear,
    )
    chosen = (value if mine is None else mine + 0 * value for value, mine in zip(computed, own, strict=True))
    return Factors(*chosen), working if uses_formulas(bridge) else {}


def uses_formulas(bridge: Bridge) -> bool:
    given = bridge.distribution
    return None in (given.moment, given.shear, given.fatigue)


def _outside(
    bridge: Bridge, slab: float | None, spans: Sequence[float], stiffness: Real
) -> Iterator[tuple[str, np.ndarray, np.ndarray, float, float, str]]:
    """For each of the formulas' ranges: its name, the values in its unit, which are outside it, its ends and unit."""
    ranges: list[tuple[str, Real, float, float, str, float]] = [("the skew", [bridge.skew], 0, 60, "°", 1.0)]
    if not by_lever_alone(bridge, slab):
        ranges += [
            ("the girders' spacing", [bridge.spacing], 3.5, 16, " ft", FOOT),
            ("the slab's thickness", [slab or 0.0], 4.5, 12, " in", 1.0),
            ("a span", list(spans), 20, 240, " ft", FOOT),
            ("d_e, from the outer web to the barrier,", [bridge.edge], -1, 3, " ft", FOOT),
            ("K_g", [] if stiffness is None else stiffness, *STIFFNESS_RANGE, " in⁴", 1.0),
        ]
    for name, given, low, high, unit, size in ranges if uses_formulas(bridge) else ():
        values = np.divide(given, size)
        yield name, values, (values < low - 1e-6) | (values > high + 1e-6), low, high, unit


def is_extrapolated(bridge: Bridge, slab: float | None, spans: Sequence[float], stiffness: Real) -> Real:
    """For each span's K_g along a first axis."""
    ranges = _outside(bridge, slab, spans, stiffness)
    found: list[Real] = [np.False_, *(outside.any(axis=0) for _, _, outside, *_ in ranges)]
    return reduce(np.logical_or, found)


def warnings(bridge: Bridge, slab: float | None, spans: Sequence[float], stiffness: Real) -> Iterator[str]:
    given = bridge.distribution
    if given.fatigue is not None and given.fatigue_shear is None:
        yield (
            "bridge.distribution.fatigue is taken for the fatigue truck's shear too, whose own factor is usually "
            "larger. Give that as fatigue_shear."
        )
    if (more := lanes(bridge.roadway * _METRIC_LANE)) > lanes(bridge.roadway):
        yield (
            f"The roadway is just short of {more} lanes, so it takes {more - 1}: a lane is 12 ft (3.658 m), and two "
            "need 20 ft (6.096 m). If your owner counts lanes of 3.6 m, widen the roadway to suit."
        )
    if not uses_formulas(bridge):
        return
    if bridge.skew_reduction and bridge.skew >= 30 and not credited_skew(bridge, slab):
        yield "bridge.skew_reduction has no effect, since it needs the formulas, and four girders or more."
    if by_lever_alone(bridge, slab):
        cause = "no [deck] gives the slab" if slab is None else "they need three girders, at most 16 ft (4.88 m) apart"
        yield f"The formulas for distribution factors do not apply, since {cause}. The lever rule takes their place."
    elif bridge.girders == 3:
        yield "With three girders, shear takes the lever rule, and moment the lesser of that and the formula."
    for name, values, beyond, low, high, unit in _outside(bridge, slab, spans, stiffness):
        if outside := values[beyond].tolist():
            value = max(outside, key=lambda value: abs(value - (low + high) / 2))
            yield (
                f"The distribution factors are extrapolated: {name} is {value:,.{0 if value > 1e3 else 2}f}{unit}, "
                f"outside their range of {low:,.10g} to {high:,.10g}{unit}. Give your own as bridge.distribution."
            )
