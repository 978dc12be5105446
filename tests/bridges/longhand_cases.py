"""Bridges for the longhand: NSBA's standard girders of January 2025, and seeded random ones."""

import math
import random
from itertools import pairwise

from bridges.longhand_forces import FOOT, Load, Piece, Plan, Plate, Slab

# Spans, web, plates to the middle as (end, top, bottom), reactions, and ratios: sagging, service, fatigue, hogging.
STANDARD = {
    "80": ((80,), (32, 0.5), [(40, (14, 1.25), (14, 1.25))], [(56, 6, 74, 23)], (0.94, 0.97, 0.98)),
    "100": ((100,), (42, 0.5), [(50, (15, 1), (16, 1.25))], [(71, 8, 76, 28)], (0.95, 0.98, 0.95)),
    "110": (
        (110,),
        (44, 0.5),
        [(28, (16, 1.25), (16, 1)), (55, (16, 1.25), (16, 1.5))],
        [(79, 9, 77, 31)],
        (0.95, 0.97, 0.96),
    ),
    "130": (
        (130,),
        (50, 0.5),
        [(27, (18, 1), (18, 1)), (65, (18, 1), (18, 1.75))],
        [(95, 10, 77, 36)],
        (0.93, 0.92, 0.83),
    ),
    "2x100": (
        (100, 100),
        (42, 0.5),
        [(70, (16, 1), (18, 1.25)), (100, (22, 1.25), (22, 1.75))],
        [(51, 6, 73, 24), (190, 20, 122, 64)],
        (0.59, 0.58, 0.88, 0.93),
    ),
    "2x130": (
        (130, 130),
        (54, 0.5),
        [(91, (16, 1), (18, 1.25)), (110, (22, 1), (22, 1)), (130, (22, 1.5), (22, 1.75))],
        [(67, 8, 75, 31), (248, 27, 133, 83)],
        (0.67, 0.69, 0.96, 0.98),
    ),
    "2x145": (
        (145, 145),
        (60, 0.5),
        [(102, (18, 1), (20, 1.25)), (123, (24, 1), (24, 1)), (145, (24, 1.75), (24, 1.75))],
        [(76, 8, 76, 35), (283, 30, 136, 92)],
        (0.66, 0.68, 0.92, 0.97),
    ),
    "2x190": (
        (190, 190),
        (76, 0.625),
        [(133, (20, 1), (22, 1)), (161, (26, 1.25), (26, 1.25)), (190, (26, 2), (26, 2.25))],
        [(101, 11, 77, 45), (399, 39, 141, 121)],
        (0.78, 0.81, 0.98, 0.99),
    ),
}


def standard(name):
    """With a cross-frame and its connection plates every 5 ft, which leaves out lateral buckling."""
    spans, web, half, _, _ = STANDARD[name]
    ends = [end for end, _, _ in half[:-1]]
    ends += [sum(spans) - end for end in [*ends[::-1], 0]]
    plates = [(Plate(*top), Plate(*web), Plate(*bottom)) for _, top, bottom in half + half[-2::-1]]
    loads = (("steel", 0.92 if len(spans) == 1 else 0.93), ("composite", 0.30), ("surfacing", 0.16))
    return Plan(
        spans=tuple(FOOT * span for span in spans),
        pieces=tuple(Piece(FOOT * end, *three) for end, three in zip(ends, plates, strict=True)),
        frames=tuple(FOOT * x for x in range(5, sum(spans), 5)),
        loads=tuple(Load(kind, value / FOOT) for kind, value in loads),
        skew=20.0,
    )


def random_pieces(rng, supports):
    """In whole feet, with heavier plates over the piers as a rule."""
    longest = max(end - start for start, end in pairwise(supports))
    depth = max(round(longest * FOOT / rng.uniform(20, 32)), 24)
    steels = rng.choice([(50, 50, 50)] * 4 + [(50, 50, 70), (70, 50, 70), (70, 70, 70), (100, 70, 100), (50, 36, 50)])
    slenderness = rng.choice([rng.uniform(60, 150)] * 3 + [rng.uniform(125, 150), 150])
    web = max(math.ceil(16 * depth / slenderness), 4) / 16
    narrowest = max(depth // 5, 12)

    def flange(fy, heavy):
        width = narrowest + rng.randint(0, 6) + 3 * heavy
        return Plate(width, max(round(8 * width / rng.uniform(8, 16 if heavy else 24)), 6) / 8, fy)

    ends = sorted(rng.sample(range(6, supports[-1] - 5), rng.choice([0, 1, 2, 2, 3]) * (len(supports) - 1)))
    pieces = []
    for start, end in pairwise([0, *ends, supports[-1]]):
        heavy = any(start <= pier <= end for pier in supports[1:-1])
        top, bottom = flange(steels[0], heavy), flange(steels[2], heavy or rng.random() < 0.5)
        if pieces and rng.random() < 0.5:
            top, bottom = pieces[-1].top, pieces[-1].bottom
            bottom = bottom._replace(t=bottom.t + rng.choice([0.25, 0.5] if heavy else [-0.125, 0.25]))
        elif rng.random() < 0.15:
            top = bottom
        pieces.append(Piece(FOOT * end, top, Plate(depth, web + (rng.random() < 0.2) / 16, steels[1]), bottom))
    return tuple(pieces)


def random_loads(rng, length, spacing, weighed):
    loads = [
        Load("steel", (rng.uniform(0.05, 0.25) + (0 if weighed else spacing / 115)) / FOOT),
        Load("composite", rng.uniform(0.1, 0.5) / FOOT),
        Load("surfacing", rng.uniform(0.05, 0.35) / FOOT),
    ]
    start, end = (FOOT * x for x in sorted(rng.sample(range(1, length), 2)))
    extras = [
        Load("construction", rng.uniform(0.05, 0.3) / FOOT),
        Load(rng.choice(["steel", "composite"]), rng.uniform(0.1, 1.0) / FOOT, start, end),
        Load(rng.choice(["steel", "composite"]), rng.uniform(5, 40), start, start),
    ]
    return (*loads, *(load for load in extras if rng.random() < 0.25))


def random_plan(seed):
    rng = random.Random(seed)
    usual = rng.choice([rng.randint(25, 60), rng.randint(60, 130), rng.randint(60, 130), rng.randint(130, 190)])
    spans = [max(round(usual * rng.choice([1, rng.uniform(0.45, 1.2)])), 22) for _ in range(rng.choice([1, 2, 2, 3]))]
    supports = [sum(spans[:count]) for count in range(len(spans) + 1)]
    pieces = random_pieces(rng, supports)
    frames = set()
    for start, span in zip(supports, spans, strict=False):
        bays = max(round(span / rng.uniform(12, 28)), 2)
        frames |= {start + round(span * bay / bays) + rng.randint(-2, 2) for bay in range(1, bays)}
    pitch = max(round(pieces[0].web.b * rng.uniform(0.8, 2.8) / FOOT), 2)
    stiffeners = rng.choice([(), range(pitch, supports[-1], pitch), (pitch, supports[-1] - pitch)])
    girders, spacing, overhang = rng.choice([2, 3, 4, 4, 5, 6, 7, 8]), rng.randint(72, 156), rng.randint(24, 54)
    spacing += 72 * (girders == 2 or rng.random() < 0.1)
    slab = Slab(
        t=rng.choice([7.0, 8.0, 9.5]),
        fc=rng.choice([3.0, 4.0, 5.0]),
        haunch=max(piece.top.t for piece in pieces) + rng.uniform(0, 3),
        n=rng.choice([7.0, 8.0, 9.0]),
        bars=rng.choice([0.01, 0.01, 0.015, 0.005]),
        weighed=rng.random() < 0.6,
        composite=rng.random() < 0.85,
    )
    slab = slab if rng.random() < 0.9 else None
    edges = [0, *sorted(rng.sample(range(5, supports[-1] - 4), 3)), supports[-1]]
    stretches = rng.sample([(FOOT * start, FOOT * end) for start, end in pairwise(edges)], 3)
    brackets = rng.uniform(0.05, 0.25) / FOOT, rng.uniform(0.0, 0.2) / FOOT, rng.uniform(0, 5)
    return Plan(
        spans=tuple(FOOT * span for span in spans),
        pieces=pieces,
        frames=tuple(FOOT * x for x in sorted(frames)),
        stiffeners=tuple(FOOT * x for x in sorted(set(stiffeners) - set(supports))),
        slab=slab,
        loads=random_loads(rng, supports[-1], spacing, slab and slab.weighed),
        pours=(tuple(stretches[:2]), tuple(stretches[2:])) if slab and rng.random() < 0.4 else (),
        brackets=brackets if slab and rng.random() < 0.4 else None,
        held=bool(slab and slab.composite) or rng.random() < 0.5,
        girders=girders,
        spacing=float(spacing),
        overhang=float(overhang),
        roadway=(girders - 1) * spacing + 2.0 * (overhang - rng.randint(18, 30)),
        skew=rng.choice([0.0, rng.uniform(5, 55)]),
        adtt=rng.choice([None, 200.0, 800.0, 3000.0]),
        positions=rng.choice([("interior", "exterior"), ("interior",)] * (girders > 2) + [("exterior",)]),
    )
