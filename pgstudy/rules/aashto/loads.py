"""Section 3: the load combinations, with η = 1, and HL-93."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf

from pgstudy.mechanics.design_lane import DesignLane
from pgstudy.mechanics.loads import VEHICLES, Axles, Lane, Load, Train
from pgstudy.mechanics.staged import LimitState

_LEAST = (0.90, 0.65)
STRENGTH = (
    LimitState("Strength I", 1.25, 1.75, kind="strength", surfacing=1.5, traffic=1.75, least=_LEAST),
    LimitState("Strength IV", 1.5, 0.0, kind="strength", surfacing=1.5, least=_LEAST),
)
SERVICE = LimitState("Service II", 1.0, 1.3, kind="service", surfacing=1.0, traffic=1.3)
CONSTRUCTION = (
    LimitState("1.4 (DC + CL)", 1.4, 0.0, kind="construction", construction=1.4),
    LimitState("1.25 DC + 1.5 CL", 1.25, 0.0, kind="construction", construction=1.5),
)
# Surfacing may never be laid, so it is no relief. The 0.80 is calibrated on trucks, and a study's own loads go without.
FATIGUE = (
    LimitState("Fatigue I", 1.0, 1.75, kind="fatigue", surfacing=1.0, traffic=1.75, least=(1.0, 0.0)),
    LimitState("Fatigue II", 1.0, 1.0, kind="fatigue", surfacing=1.0, traffic=0.8),
)

IMPACT, FATIGUE_IMPACT = 0.33, 0.15
LANE = 0.64 / 12  # kip/in
_TRUCK = VEHICLES["HL-93 truck"][0]
_CLEAR = 50 * 12.0
_TWO_TRUCKS = Train(
    _TRUCK.weights * 2, (*_TRUCK.spacings, _CLEAR, *_TRUCK.spacings), (*_TRUCK.spacings, inf, *_TRUCK.spacings)
)

HL_93 = DesignLane(VEHICLES["HL-93"], IMPACT, LANE, (_TWO_TRUCKS,), 0.9)
"""3.6.1.2 and 3.6.1.3.1."""
FATIGUE_TRUCK = DesignLane((Train(_TRUCK.weights, _TRUCK.longest),), FATIGUE_IMPACT)
"""3.6.1.4.1."""
SAGGING = ((Axles((_TRUCK,), impact=IMPACT),), (Axles((_TRUCK,), factor=0.25, impact=IMPACT), Lane(LANE)))
"""3.6.1.3.2."""
_WITH_FEWER_AXLES = (_TRUCK, Train((32.0, 32.0), (168.0,), (360.0,)), Train((8.0, 32.0), (168.0,)), Train((32.0,)))


def sagging(spans: Sequence[float]) -> tuple[tuple[Load, ...], ...]:
    """`SAGGING`. Where the truck can reach from a span's middle into the next, axles that relieve are dropped."""
    if len(spans) == 1 or min(spans) > 2 * sum(_TRUCK.spacings):
        return SAGGING
    return tuple((replace(truck, trains=_WITH_FEWER_AXLES), *lane) for truck, *lane in SAGGING)
