"""Tables of random continuous girders, from the equation of three moments, against the loadings that they came from."""

import numpy as np
import pytest
from exports import LAYOUTS, UNITS, Continuous, Loads, Row, csibridge, pycba, pynite, save

import pgstudy
from pgstudy.mechanics.loads import Envelope

APART = {
    "web_fatigue": (1.1, 1.3),
    "bearing_stiffener": (1.005, 1.2),
    "deflection": (1.1, 1.3),
    "total_deflection": (1.1, 1.3),
}
"""Without axles and with them. These checks add up extremes of an envelope that do not occur together."""


def loading(rng, points, axles):
    beam, uniform = (
        Continuous([float(length) for length in rng.integers(15, 40, rng.integers(2, 5))]),
        rng.uniform(5, 30),
    )
    places = [np.round(rng.uniform(0.1, 0.9, rng.integers(0, 3) * points) * length, 2) for length in beam.lengths]
    loads = [Loads(uniform, [(rng.uniform(30, 300), at) for at in some]) for some in places]
    loads[0].axles = [(rng.uniform(40, 150), offset) for offset in [0.0, round(rng.uniform(1.2, 4.5), 1)][: 2 * axles]]
    return beam, loads


@pytest.mark.parametrize("count", [2, 3, 6, 10, 20])
@pytest.mark.parametrize("kind", ["one state", "pattern", "points", "axles"])
def test_the_forces_between_the_rows_are_on_the_safe_side(kind, count):
    rng = np.random.default_rng(count)
    for _ in range(8):
        beam, loads = loading(rng, kind in ("one state", "points"), kind == "axles")
        supports = np.cumsum([0, *beam.lengths])

        def along(shares, beam=beam, loads=loads, supports=supports):
            for span, length in enumerate(beam.lengths):
                given = loads, span, shares * length, np.where(shares < 1, 1, -1)
                states = [beam.fixed(*given)] * 2 if kind == "one state" else beam.bounds(*given)
                yield np.vstack([supports[span] + shares * length, *states])

        table = Envelope(*map(tuple, np.hstack(list(along(np.linspace(0, 1, count + 1))))), piers=tuple(supports[1:-1]))
        x, sag, most, hog, least = np.hstack(list(along((np.arange(40) + 0.37) / 40)))
        moments, shears, _ = table.shape.at(x, 1e-9)
        found = np.array([moments[0], -moments[-1], shears[0], -shears[-1]])
        true = np.array([sag, -hog, most, -least])
        peaks = true.max(axis=1)
        assert ((true - found).max(axis=1) <= (0.01 if count >= 10 or kind != "axles" else 0.025) * peaks).all()
        assert (found.max(axis=1) >= 0.995 * peaks).all()
        assert count < 10 or (found[:2].max(axis=1) <= 1.08 * peaks[:2]).all()


def own_study(rng, beam, dead, live):
    supports = np.cumsum([0, *beam.lengths])
    loads = [
        {"case": case, "type": "uniform", "value": f"{value} kN/m"}
        for case, value in (("dead", dead), ("live", live[0].uniform))
    ]
    if axles := live[0].axles:
        loads.append({"type": "axles", "weights": [f"{p} kN" for p, _ in axles], "spacings": [f"{axles[1][1]} m"]})
    depth = rng.uniform(45, 60) * max(beam.lengths)
    return {
        "kind": "check",
        "rules": str(rng.choice(["basler", "aisc360-asd", "aisc360-lrfd"])),
        "material": {"yield_stress": "355 MPa"},
        "span": {
            "lengths": [f"{length} m" for length in beam.lengths],
            "braces": [
                f"{x} m" for x in np.interp(np.arange(0, len(supports) - 1, 0.2), range(len(supports)), supports)
            ],
        },
        "loads": loads,
        "limits": {"deflection": 600, "total_deflection": 300},
        "girder": {
            "web": {"depth": f"{depth} mm", "thickness": f"{depth / rng.uniform(70, 160)} mm"},
            "top_flange": {"width": f"{rng.uniform(300, 500)} mm", "thickness": "30 mm"},
            "bottom_flange": {"width": f"{rng.uniform(300, 600)} mm", "thickness": "30 mm"},
            "stiffener_spacing": f"{rng.uniform(1, 2.5) * depth} mm",
            "stiffener": {"width": "140 mm", "thickness": "16 mm"},
            "bearing_stiffener": {"width": "140 mm", "thickness": "16 mm"},
        },
    }


def rows_of(beam, case, loads, count, sign, one_member):
    """A member for each span, with x from its own left support; or one member along the whole girder."""
    shares = np.linspace(0, 1, count + 1)
    for span, length in enumerate(beam.lengths):
        given = loads, span, shares * length, np.where(shares < 1, 1, -1)
        states = zip(("Max", "Min"), beam.bounds(*given), strict=True) if case == "LIVE" else [("", beam.fixed(*given))]
        member, start = ("B0", sum(beam.lengths[:span])) if one_member else (f"B{span}", 0.0)
        for step, (moments, shears) in states:
            for index, (share, moment, shear) in enumerate(zip(shares, sign * moments, shears, strict=True)):
                place = span * (count + 1) + index + 1, start + float(share) * length, float(share)
                yield Row(member, case, step, *place, "Before" * (index == count), float(moment), float(shear))


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
@pytest.mark.slow
def test_a_table_gives_the_utilisations_of_its_loading(layout, tmp_path, verdicts_only):
    for seed in range(6):
        rng = np.random.default_rng([LAYOUTS.index(layout), seed])
        (beam, live), dead, sign = loading(rng, False, seed % 2), rng.uniform(5, 30), int(rng.choice([1, -1]))
        data, count, one_member = (
            own_study(rng, beam, dead, live),
            int(rng.choice([10, 20])),
            layout in (pycba, csibridge),
        )
        data |= {"fatigue": {}} if layout is pycba and seed < 2 else {}
        tables = []
        for case, loads in (("DEAD", [Loads(dead)] * len(live)), ("LIVE", live)):
            rows = list(rows_of(beam, case, loads, count, sign, one_member))
            cells, keys = layout(rows, UNITS[rng.integers(len(UNITS))])
            save(tmp_path / f"{case}.csv", cells)
            keys |= {} if one_member else {"member": list(dict.fromkeys(row.member for row in rows))}
            keys |= {"sagging": "negative"} if (sign < 0) != (layout is pynite) else {}
            keys |= {"sagging": "positive"} if sign < 0 and layout is pynite else {}
            tables.append({"type": "envelope", "file": f"{case}.csv", "case": case.lower(), **keys})
        study = pgstudy.parse_study(data | {"loads": tables}, folder=tmp_path)
        assert pgstudy.parse_study(study.resolved).problem == study.problem, seed
        own, found = (pgstudy.run(one).data["checks"] for one in (data, study))
        for name in (name for name, check in own.items() if "utilization" in check):
            ratio = found[name]["utilization"] / own[name]["utilization"] if own[name]["utilization"] else 1.0
            # A wider cycle of shear can lower a web's secondary stress a little, so that has a simple span's 1%.
            assert (0.99 if name == "web_fatigue" else 0.999) <= ratio <= APART.get(name, (1.005, 1.02))[seed % 2], (
                seed,
                name,
            )
