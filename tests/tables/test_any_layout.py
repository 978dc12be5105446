"""A random loading's forces, in any layout and sign and among other rows, give that loading's own utilisations.

Otherwise they are refused with the cause or, where the rows leave the forces open, are warned of and on the safe side.
"""

import re
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from exports import LAYOUTS, UNITS, Loads, Row, pycba, pynite, save

import pgstudy

SEEDS = 40
EXCUSES = {"bearing_stiffener": "shows concentrated load|not settle", "web_sidesway": "not settle"}
"""These need the place of a point load, and the first a stiffener there. The warning must say that they lack it."""


def loading(rng):
    span, dead, live = float(rng.integers(10, 36)), Loads(rng.uniform(5, 30)), Loads(rng.uniform(5, 30))
    for at in rng.choice(np.arange(0.15, 0.86, 0.01), rng.integers(0, 3), replace=False):
        (dead, live)[rng.integers(2)].points.append((rng.uniform(30, 300), round(at * span, 2)))
    if rng.random() < 0.25:
        live.axles = [(rng.uniform(40, 150), 0.0), (rng.uniform(40, 150), round(rng.uniform(1.2, 4.5), 1))]
    return span, dead, live


def own_study(rng, span, dead, live):
    loads = []
    for case, one in (("dead", dead), ("live", live)):
        loads.append({"case": case, "type": "uniform", "value": f"{one.uniform} kN/m"})
        loads += [{"case": case, "type": "point", "value": f"{p} kN", "position": f"{at} m"} for p, at in one.points]
    if live.axles:
        weights = [f"{load} kN" for load, _ in live.axles]
        loads.append({"type": "axles", "weights": weights, "spacings": [f"{live.axles[1][1]} m"]})
    depth, places = rng.uniform(55, 85) * span, [at for _, at in dead.points + live.points]
    places += [x for x in np.linspace(0, span, rng.integers(4, 12))[1:-1] if all(abs(x - at) > 0.3 for at in places)]
    return {
        "kind": "check",
        "rules": str(rng.choice(["basler", "aisc360-asd", "aisc360-lrfd"])),
        "material": {"yield_stress": "355 MPa"},
        "span": {"length": f"{span} m", "unbraced_length": f"{span / rng.integers(1, 6)} m"},
        "loads": loads,
        "limits": {"deflection": 600, "total_deflection": 300},
        **({"fatigue": {}} if rng.random() < 0.2 else {}),
        "girder": {
            "web": {"depth": f"{depth} mm", "thickness": f"{depth / rng.uniform(60, 170)} mm"},
            "top_flange": {"width": f"{rng.uniform(300, 500)} mm", "thickness": "30 mm"},
            "bottom_flange": {"width": f"{rng.uniform(300, 600)} mm", "thickness": "30 mm"},
            "stiffeners": [f"{x} m" for x in places],
            "stiffener": {"width": "140 mm", "thickness": "16 mm"},
            "bearing_stiffener": {"width": "140 mm", "thickness": "16 mm"},
        },
    }


def stations(start, end, count, jumps):
    """Each with its side: 0 where it has one row."""
    found = {round(x, 9): [0] for x in np.linspace(start, end, count + 1)}
    found |= {at: [-1, 1] for at in jumps if start < at < end}
    return np.array([(x, side) for x in sorted(found) for side in found[x]]).T


def rows_of(member, span, ends, count, jumps, cases, sign):
    x, side = stations(*ends, count, jumps)
    inside = np.where(side == 0, np.where(x == x[-1], -1, 1), side)
    local = x - (ends[0] if ends[0] > 0.1 * span else 0)  # a member that starts at a face is measured from the support
    for case, (loads, enveloped) in cases.items():
        states = zip(("Max", "Min"), loads.bounds(span, x, inside), strict=True)
        for step, (moment, shear) in states if enveloped else [("", loads.fixed(span, x, inside))]:
            for index, values in enumerate(zip(local, x / span, side, sign * moment, shear, strict=True)):
                at, share, word, *forces = map(float, values)
                yield Row(member, case, step, index + 1, at, share, ["", "After", "Before"][int(word)], *forces)


def tabled(rng, layout, folder, span, dead, live):
    """The loads as tables; the key that was left out, if any; and whether the rows settle the forces."""
    count, sign = int(rng.choice([2, 3, 4, 8, 10, 20, 40])), int(rng.choice([1, -1]))
    places = [at for _, at in dead.points + live.points]
    jumps = places if rng.random() < 0.7 else []
    face = 0.015 * span * (rng.random() < 0.2 and layout is not pycba)
    units = UNITS[rng.integers(len(UNITS))]
    joints = [face, *[round(0.4 * span + 0.003, 3)] * (rng.random() < 0.2 and layout is not pycba and units[0] != "KN")]
    members = dict(zip(("B7", "B8"), pairwise([*joints, span - face]), strict=False))
    cases = {"DEAD": (dead, False), "LIVE": (live, bool(live.axles) or rng.random() < 0.5)}
    others = cases | {"SNOW": (Loads(3.0), False)}
    rows = [row for name, ends in members.items() for row in rows_of(name, span, ends, count, jumps, others, sign)]
    lighter = {case: (Loads(1.0), enveloped) for case, (_, enveloped) in others.items()}
    decoy = list(rows_of("B1", span, (0.0, span), count, [], lighter, sign))
    rows = [*decoy, *rows] if rng.random() < 0.5 else [*rows, *decoy]
    negative = (sign < 0) != (layout is pynite)
    left_out = rng.choice(["member", "output_case", "sagging"]) if rng.random() < 0.25 else ""
    suffix, options = [(".xlsx", {}), (".csv", {}), (".csv", {"delimiter": ";", "encoding": "utf-16"})][rng.integers(3)]
    loads = []
    for case in cases:
        own = [row for row in rows if layout is not pycba or (row.member, row.case) == ("B7", case)]
        cells, keys = layout(own, units)
        save(folder / f"{case}{suffix}", cells, **options)
        keys |= {} if layout is pycba else {"member": list(members), "output_case": case}
        keys |= {"sagging": "negative" if negative else "positive"}
        keys.pop(left_out, None)
        loads.append({"type": "envelope", "file": f"{case}{suffix}", "case": case.lower(), **keys})
    return loads, left_out, (jumps == places and count > 1 + 6 * bool(places) and not live.axles)


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
@pytest.mark.slow
def test_a_table_gives_the_utilisations_of_its_loading(layout, tmp_path, verdicts_only):
    outcomes = Counter()
    for seed in range(SEEDS):
        rng = np.random.default_rng([LAYOUTS.index(layout), seed])
        span, dead, live = loading(rng)
        data = own_study(rng, span, dead, live)
        loads, left_out, settled = tabled(rng, layout, tmp_path, span, dead, live)
        try:
            study = pgstudy.parse_study(data | {"loads": loads}, folder=tmp_path)
        except pgstudy.InputError as error:
            assert left_out and re.search(rf"{left_out}\b", str(error)), (seed, error)
            outcomes["refused"] += 1
            continue
        assert left_out in ("", "sagging") or layout is pycba, seed
        own, found = pgstudy.run(data).data, pgstudy.run(study).data
        assert pgstudy.parse_study(study.resolved).problem == study.problem, seed
        warned, apart = " ".join(found["warnings"]), set()
        for name, check in own["checks"].items():
            expected, given = (one.get("utilization", 0.0) for one in (check, found["checks"].get(name, {})))
            excused = re.search(EXCUSES[name], warned) if name in EXCUSES else None
            assert given >= 0.99 * expected or excused, (seed, name, given, expected)
            if abs(given - expected) > 0.01 * expected and not (excused and name == "bearing_stiffener"):
                apart.add(name)
        # An envelope does not say which forces occur together, nor that its greatest moments do not.
        enveloped = study.problem.loading.loads[1].moment_min
        apart -= {"interaction", "web_fatigue"} if enveloped else set()
        assert not (settled and apart), (seed, apart)
        assert not apart - {"deflection", "total_deflection"} or re.search("not settle|few rows", warned) or live.axles
        outcomes["safe side" if apart else "within 1%"] += 1
    print(dict(outcomes))
    assert outcomes["within 1%"] > SEEDS / 3 and outcomes["refused"]
