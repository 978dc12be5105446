"""AISC and NSBA's Standard Plans for Steel Bridges (2025): the weights and reactions of eight girders."""

import tomllib
from collections.abc import Iterator

from pgstudy.design.staged import StagedMember
from pgstudy.mechanics.bridge import Bridge, Deck
from pgstudy.mechanics.design_lane import lane_effects
from pgstudy.mechanics.loads import Uniform
from pgstudy.mechanics.pieces import Step
from pgstudy.mechanics.section import Plate, Section
from pgstudy.mechanics.staged import LimitState, support_region
from pgstudy.validation.bridges import FOOT, OF_FORCE, STEEL, compared, member
from pgstudy.validation.files import read_text
from pgstudy.validation.rows import Row, compare

SOURCE = "NSBA Standard Plans 2025"
GIRDERS = tomllib.loads(read_text("nsba.toml"))

_BRIDGE = Bridge(5, 8 * FOOT, 2.5 * FOOT, 34 * FOOT, skew=20.0, position="interior", adtt=1000)
_DECK = Deck(8.0, 4.0, haunch=4.0, modular_ratio=8.0, self_weight=False)  # the haunch and n are assumed
_BARRIERS = Uniform(0.30 / FOOT, case="dead", stage="composite")
_SURFACING = Uniform(0.16 / FOOT, case="surfacing")
_PERMANENT = LimitState("DC", 1.0, 0.0, kind="service"), LimitState("DW", 0.0, 0.0, kind="service", surfacing=1.0)
_KIP = 1.0
"""The reactions are printed in whole kips, and may differ by one."""


def _plate(plates: list[list[float]], reach: float) -> Plate:
    """The one so many feet from the abutment."""
    return next(Plate(float(width), float(thickness)) for width, thickness, *to in plates if not to or reach < to[0])


def girder(name: str) -> StagedMember:
    """One of `GIRDERS`, as an interior girder, whose shear factor is the larger."""
    data = GIRDERS[name]
    length = sum(data["spans"])

    def right_of(x: float) -> Section:
        reach = min(x + 0.5, length - x - 0.5)
        return Section(float(data["web"][0]), data["web"][1], _plate(data["top"], reach), _plate(data["bottom"], reach))

    ends = {end for plate in data["top"] + data["bottom"] for end in plate[2:]}
    steps = tuple(Step(FOOT * x, right_of(x)) for x in sorted(ends | {length - end for end in ends}))
    loads = Uniform(data["deck"] / FOOT, case="dead"), _BARRIERS, _SURFACING
    return member(data["spans"], right_of(0), _BRIDGE, _DECK, loads, steps)


def _reactions(built: StagedMember, support: int) -> list[float]:
    staging = built.positions["interior"].staging
    assert staging.lanes is not None
    share = staging.lanes.factors.shear[support_region(support, len(staging.loading.spans))]
    traffic = share * lane_effects(staging.beams[2], staging.lanes.design).reaction_parts(support)[0]
    return [*(actions.reaction(support)[0] for actions in built.under(*_PERMANENT)), *traffic]


def rows() -> Iterator[Row]:
    for name, data in GIRDERS.items():
        built, title = girder(name), f"{name.replace('x', ' × ')} ft"
        cuts = built.pieces.cuts
        pounds = 1000 * STEEL.density * (built.pieces.sections.area * (cuts[1:] - cuts[:-1])).sum()
        yield from compared(SOURCE, title, "lb", {"weight": (data["pounds"], pounds)})
        for support, figures in enumerate(data["reactions"]):
            parts = zip(("DC", "DW", "truck", "lane"), figures, _reactions(built, support), strict=True)
            for load, printed, computed in parts:
                item, tolerance = f"{title} {('end', 'pier')[support]} {load}", max(_KIP, OF_FORCE * printed)
                yield compare(SOURCE, item, str(printed), float(computed), "kip", tolerance=tolerance)
