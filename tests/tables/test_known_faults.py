"""Tables that once gave a wrong verdict or were refused, each against statics by hand.

All are for a span of 20 m. Under w kN/m, M = 50·w kN·m and V = 10·w kN. The PyCBA files were written by PyCBA 1.0.2.
"""

from pathlib import Path

import pytest
from pytest import approx

import pgstudy

DATA = Path(__file__).parent / "data"
UNEQUAL = {
    "top_flange": {"width": "300 mm", "thickness": "25 mm"},
    "bottom_flange": {"width": "500 mm", "thickness": "25 mm"},
}
INERTIA = 10 * 1400**3 / 12 + 2 * (400 * 25**3 / 12 + 400 * 25 * 712.5**2)  # mm⁴


def table(name, **keys):
    return {"type": "envelope", "file": name if "." in name else f"{name}.csv", **keys}


def uniform(value, case="live"):
    return {"type": "uniform", "value": f"{value} kN/m", "case": case}


def run(*loads, braced="4 m", flanges=None, self_weight=False, **more):
    flanges = flanges or {"flange": {"width": "400 mm", "thickness": "25 mm"}}
    data = {
        "kind": "check",
        "rules": "aisc360-asd",
        "material": {"yield_stress": "355 MPa"},
        "span": {"length": "20 m", "unbraced_length": braced, "self_weight": self_weight},
        "girder": {"web": {"depth": "1400 mm", "thickness": "10 mm"}, "stiffener_spacing": "2 m", **flanges},
        "loads": list(loads),
    }
    result = pgstudy.run(pgstudy.parse_study(data | more, folder=DATA)).data
    assert pgstudy.run(result["study"]).data["checks"] == result["checks"]
    return result


def of(result, key="utilization"):
    return {name: check[key] for name, check in result["checks"].items()}


def said(result):
    return " ".join(result["warnings"])


def sag(load, modulus=210_000):
    """At midspan in mm, with shear."""
    return 5 * load * 20_000**4 / (384 * modulus * INERTIA) + load * 20_000**2 / (8 * modulus / 2.6 * 14_000)


@pytest.mark.parametrize("name", ["max-min-rows", "csibridge", "envelope"])
def test_max_and_min_rows_are_an_envelope(name):
    result = run(table(name), braced="10 m", fatigue={})
    assert (of(result, "demand")["bending"], of(result, "demand")["shear"]) == approx((3100, 620))
    assert of(result)["bending"] == approx(1.093, abs=5e-4)
    assert of(result, "demand")["detail_fatigue"] == approx((3100 - 700) * 1e6 * 700 / INERTIA)
    assert of(result) == approx(of(run(table("envelope"), braced="10 m", fatigue={})))
    assert not result["passes"] and of(result)["detail_fatigue"] > 1


def test_the_end_shear_of_a_max_row_is_kept():
    result = run(table("moving-load"), braced="10 m")
    assert (of(result, "demand")["shear"], of(result)["bending"]) == approx((620, 1.093), abs=5e-4)


def test_a_search_on_max_and_min_rows_passes_their_envelope():
    data = run(table("max-min-rows"), braced="10 m")["study"]
    search = {"trials": 5, "web_depth": ["1200 mm", "1400 mm", "1600 mm"]}
    data = {key: value for key, value in data.items() if key != "girder"}
    found = pgstudy.run(
        pgstudy.parse_study(
            data | {"kind": "optimize", "loads": [table("max-min-rows")], "search": search}, folder=DATA
        )
    )
    assert found.passes and found.data["checks"]["bending"]["demand"] == approx(3100)


def test_two_cases_are_listed_and_can_be_added():
    with pytest.raises(pgstudy.InputError, match=r'several cases: "DEAD", "LIVE".*output_case'):
        run(table("two-cases"))
    result = run(*(table("two-cases", output_case=case.upper(), case=case) for case in ("dead", "live")))
    assert of(result, "demand")["bending"] == approx(4750) and not result["passes"]


@pytest.mark.parametrize(
    ("name", "load", "braced"), [("41-stations", 64, "10 m"), ("3-stations", 64, "10 m"), ("4-stations", 74, "4 m")]
)
def test_the_moment_follows_the_shears_between_rows(name, load, braced):
    result = run(table(name), braced=braced)
    assert of(result) == approx(of(run(uniform(load), braced=braced)), rel=1e-5)
    assert of(result, "demand")["bending"] == approx(50 * load, rel=1e-5) and not result["passes"]
    assert ("few rows" in said(result)) == (name != "41-stations")


def test_a_table_that_mostly_hogs_needs_its_sign():
    settings = {"braced": "10 m", "flanges": UNEQUAL}
    with pytest.raises(pgstudy.InputError, match='sagging = "negative"'):
        run(table("sagging-negative"), **settings)
    turned, right = run(table("sagging-negative", sagging="negative"), **settings), run(table("end-moment"), **settings)
    assert of(turned) == approx(of(right)) and not turned["passes"]
    hogging = run(table("sagging-negative", sagging="positive"), **settings)
    assert of(hogging)["bending"] < 1 and "reverses" in said(hogging)


@pytest.mark.parametrize("case", ["live", "total"])
def test_deflection_and_fatigue_are_worked_out_from_a_table(case):
    asked = {"limits": {"deflection": 800}, "fatigue": {}}
    result = run(table("uniform", case=case), **asked)
    assert of(result) == approx(of(run(uniform(60), **asked)), rel=1e-6)
    assert of(result, "demand")["deflection"] == approx(sag(60, 29_000 * 6.894757), rel=1e-6)
    assert not result["passes"] and not {"deflection", "web_fatigue", "detail_fatigue"} & set(result["not_checked"])
    assert "deflection" in said(result) and "fatigue" in said(result)


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("sap2000", ""),
        ("saf", ""),
        ("robot", ""),
        ("workbook.xlsx", ""),
        ("tonf", ""),
        ("round-off", ""),
        ("pynite", "sagging negative"),
        ("end-offsets", "carried on to the supports"),
    ],
)
def test_exports_of_60_kn_per_m(name, warning):
    result = run(table(name))
    assert (of(result, "demand")["bending"], of(result, "demand")["shear"]) == approx((3000, 600), rel=1e-6)
    assert of(result) == approx(of(run(uniform(60))), rel=1e-6) and result["passes"]
    assert warning in said(result) and len(result["warnings"]) == bool(warning)


def test_a_table_without_positions_lists_its_headings():
    with pytest.raises(pgstudy.InputError, match=r'no column of positions.*"Elem", "Load", "Part".*"Moment-z'):
        run(table("midas"))


def test_coincident_forces_are_passed_over_with_a_warning():
    result = run(table("coincident"))
    assert of(result) == of(run(table("envelope"))) and "Vco_Mmax" in said(result)


def test_a_tiny_end_moment_is_no_reversal():
    result = run(table("tiny-end-moment"), braced="10 m", flanges=UNEQUAL)
    assert of(result, "capacity")["bending"] == approx(1196, abs=0.5) and not result["warnings"]


@pytest.mark.parametrize("name", ["pycba-static", "pycba-two-members"])
def test_pycba_with_a_point_load(name):
    """40 kN/m and 200 kN at 7 m: the left reaction is 530 kN, and the shear is zero at 8.25 m."""
    with pytest.raises(pgstudy.InputError, match=r"has no unit.*units = "):
        run(table(name))
    demands = of(run(table(name, units={"length": "m", "force": "kN"})), "demand")
    assert (demands["bending"], demands["shear"]) == approx((530 * 8.25 - 20 * 8.25**2 - 250, 530), rel=1e-5)


def test_pycba_with_a_vehicle():
    """Two axles P, d apart, give at most 2P(L/2 − d/4)²/L, and P(2 − d/L) at a support."""
    demands = of(run(table("pycba-vehicle", units={"length": "m", "force": "kN"})), "demand")
    assert (demands["bending"], demands["shear"]) == approx((300 * 9**2 / 20, 270), rel=2e-3)


def test_a_factored_table_is_taken_as_it_is():
    total, factored = (run(table("factored", **case), rules="aisc360-lrfd") for case in ({}, {"case": "factored"}))
    assert of(total, "demand")["bending"] == approx(1.6 * 4500) and 'case = "factored"' in said(total)
    assert of(factored, "demand")["bending"] == approx(4500) and factored["passes"] and not factored["warnings"]
    assert "lambda_y" in total["reference"] and "lambda_y" not in factored["reference"]


def test_service_loads_beside_a_factored_table_serve_deflection_alone():
    loads = table("factored", case="factored"), uniform(30, "dead"), uniform(33)
    steel = {"yield_stress": "355 MPa", "elastic_modulus": "210 GPa", "density": "80 kN/m3"}
    result = run(*loads, rules="aisc360-lrfd", self_weight=True, material=steel, limits={"deflection": 300})
    assert of(result, "demand")["bending"] == approx(4500 + 1.4 * 50 * 80 * 0.034)
    assert of(result, "demand")["deflection"] == approx(sag(33)) and not result["warnings"]
    assert "do not add" in said(run(*loads))
    assert "more than the factored table" in said(run(*loads, uniform(40), fatigue={}))
    assert "none is missing" in said(run(loads[0], uniform(5), limits={"deflection": 300}))


def test_a_point_load_beside_a_factored_table_still_bears_on_its_stiffener():
    point = {"type": "point", "case": "live", "value": "900 kN", "position": "8 m"}
    plates = {"flange": {"width": "400 mm", "thickness": "25 mm"}}
    plates["bearing_stiffeners"] = [{"position": "8 m", "width": "80 mm", "thickness": "8 mm"}]
    check = run(table("factored", case="factored"), point, rules="aisc360-lrfd", flanges=plates)["checks"]
    assert check["bearing_stiffener"]["demand"] == approx(1.6 * 900) and not check["bearing_stiffener"]["passes"]


def test_two_factored_tables_never_relieve_one_another():
    uplift = table("sagging-negative", case="factored", sagging="positive")
    result = run(table("factored", case="factored"), uplift, rules="aisc360-lrfd")
    assert of(result, "demand")["bending"] == approx(4500, rel=1e-3) and "add up" in said(result)


@pytest.mark.parametrize(
    ("others", "asked", "named"),
    [
        ([], {"limits": {"deflection": 800}}, "deflection"),
        ([], {"limits": {"total_deflection": 300}}, "total_deflection"),
        ([uniform(30, "dead")], {"fatigue": {}}, "fatigue"),
        ([{"type": "point", "case": "live", "value": "0 kN", "position": "8 m"}], {"fatigue": {}}, "fatigue"),
    ],
)
def test_what_a_factored_table_cannot_give_is_refused(others, asked, named):
    with pytest.raises(pgstudy.InputError, match=f"loads: {named} cannot be worked out.*Add the service loads"):
        run(table("factored", case="factored"), *others, **asked)


STEEL = {"yield_stress": "355 MPa", "elastic_modulus": "210 GPa"}


def test_total_deflection_as_a_length():
    loads = uniform(18, "dead"), uniform(12)
    total = run(*loads, material=STEEL, limits={"total_deflection": "20 mm"})
    assert of(total, "demand")["total_deflection"] == approx(sag(30)) == approx(25.2, abs=0.05)
    assert of(total, "capacity")["total_deflection"] == approx(20) and not total["passes"]
    live = run(*loads, material=STEEL, limits={"deflection": "20 mm"})
    assert of(live, "demand")["deflection"] == approx(sag(12)) and "give total_deflection" in said(live)


@pytest.mark.parametrize(
    ("limit", "capacity", "warning"),
    [("40 mm", 40, ""), (40, 40, "n in span/n, and span/40 is 500 mm"), ("L/40", 500, "unusually"), (500, 40, "")],
)
def test_a_length_without_its_unit_is_not_passed_as_a_ratio(limit, capacity, warning):
    result = run(uniform(60), material=STEEL, limits={"deflection": limit})
    assert (of(result, "demand")["deflection"], of(result, "capacity")["deflection"]) == approx((sag(60), capacity))
    assert warning in said(result) and result["passes"] == (capacity == 500)
