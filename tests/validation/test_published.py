"""The three papers' printed figures, and evidence that the comparison can fail."""

import json
import math
import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from examples import ROOT
from rich.console import Console

from pgstudy.errors import InputError
from pgstudy.mechanics import buckling, built_up, dynamics
from pgstudy.report.validation import validation_data, validation_summary
from pgstudy.rules.basler import formulas as basler_formulas
from pgstudy.validation import GIRDERS, girders, load_girder, mueller, setups, validate, weissberg, yen_basler
from pgstudy.validation.rows import Erratum, compare


@pytest.fixture(scope="module")
def rows():
    return validate()


def failing(rows):
    return {row.item for row in rows if row.status == "fails"}


def test_every_row_agrees_or_is_an_erratum(rows):
    assert [row for row in rows if row.status == "fails"] == []
    assert len({(row.source, row.item) for row in rows}) == len(rows) == 663


def test_each_erratum_is_needed_and_explained(rows):
    errata = [row for row in rows if row.status == "erratum"]
    assert len(errata) == len(mueller._ERRATA) + 5
    for row in errata:
        assert row.reason and abs(row.computed - row.published) > row.tolerance, row.item


def test_the_readings_stand_beside_the_computed_deflections_and_in_the_docs(rows):
    """Table 2 has W_m = 83 and W_o = 24 at (2,5)."""
    read = [row for row in rows if row.measured is not None]
    assert len(read) == 35 and {row.item: row.measured for row in read}["F10 (2,5) W_f − W_o"] == 59
    assert "not to his readings" in " ".join(shown(rows, False).split()) and "Measured" in shown(rows, True)
    page = (ROOT / "docs/validation.md").read_text(encoding="utf-8").replace("−", "-")
    listed = [tuple(map(int, pair)) for pair in re.findall(r"(-?\d+) / (-?\d+)", page)]
    assert listed == [(row.measured, round(row.computed)) for row in read]


def test_fitted_rows_say_so(rows):
    assert Counter(row.source for row in rows if "W_f" in row.item) == {"Weissberg 1968, Table 2 (α and σ fitted)": 35}


@pytest.mark.parametrize(
    ("published", "computed", "erratum", "status"),
    [
        ("100", 101.4, None, "agrees"),
        ("100", 101.6, None, "fails"),
        ("0.026", 0.0264, None, "agrees"),
        ("0.026", 0.0266, None, "fails"),
        ("100", math.nan, None, "fails"),
        ("100", 120.5, Erratum("120", "a slip"), "erratum"),
        ("100", 121.0, Erratum("120", "a slip"), "fails"),
        ("100", 100.0, Erratum("120", "a slip"), "fails"),
    ],
)
def test_the_rule_that_judges(published, computed, erratum, status):
    assert compare("source", "item", published, computed, erratum=erratum).status == status


def test_a_wrong_dimension_fails_its_own_girder(monkeypatch):
    monkeypatch.setitem(girders._DATA["girders"]["G9"]["web"], "thickness", 0.136)
    items = failing(mueller.rows())
    assert {"G9-T1 P_cr", "G9-T2 P_p", "G9-T1,T3 P_p"} <= items
    assert all(item.startswith("G9") for item in items)


@pytest.mark.parametrize(
    ("module", "name", "wrong", "paper", "item"),
    [
        (built_up, "shear_yield", lambda stress: 0.6 * stress, mueller, "G6-T1,T2,T3 P_p"),
        (buckling, "BENDING_COEFFICIENT", 24.5, mueller, "G2-T1,T2 P_cr"),
        (buckling, "inelastic_stress", lambda ideal, _: ideal, mueller, "E2-T1 P_cr"),
        (setups, "SHEAR_MODULUS", 11_150.0, mueller, "Eq. (e), on 1/A_w"),
        (
            basler_formulas,
            "column_parameter",
            lambda slenderness, _: slenderness**2 / 8000,
            yen_basler,
            "Eq. 2, on (L/r)²",
        ),
        (dynamics, "GRAVITY", 1.0, weissberg, "F6 ω"),
        (weissberg, "dynamic_load_factor", lambda _: 1.0, weissberg, "F10 load factor"),
        (weissberg, "FITTED_STRESS", 21.0, weissberg, "F10 (2,3) W_f − W_o"),
    ],
)
def test_a_wrong_formula_fails(monkeypatch, module, name, wrong, paper, item):
    monkeypatch.setattr(module, name, wrong)
    assert item in failing(paper.rows())


def test_the_girders_load_by_name():
    assert len(GIRDERS) == 13
    assert sum(len(load_girder(name).tests) for name in GIRDERS) == 33  # the report's count of tests
    assert load_girder("e2").tests["T1"].critical_load == pytest.approx(570, rel=0.015)
    with pytest.raises(InputError, match=r"no test girder 'E3'.*G1, G2"):
        load_girder("E3")
    with pytest.raises(InputError, match="F6, F10"):
        weissberg.printed_deflections("F7")
    with pytest.raises(InputError, match="a, b, c"):
        setups.deflection_equation("f")


@pytest.mark.parametrize(
    ("girder", "points"), [("F6", [[2, 1], [2, 5], [3, 4], [4, 1], [4, 3]]), ("F10", [[1, 6], [3, 4], [5, 1]])]
)
def test_the_printed_rows_that_do_not_add_up(girder, points):
    table = weissberg.printed_deflections(girder)
    wrong = [table["initial"] + table[f"added_{edges}"] != table[f"total_{edges}"] for edges in ("simple", "fixed")]
    assert (np.argwhere(np.any(wrong, axis=0)) + 1).tolist() == points


def shown(rows, every_row):
    console = Console(width=80, record=True)
    with console.capture() as capture:
        console.print(validation_summary(rows, every_row))
    return capture.get()


def test_the_summary(rows):
    brief, full = shown(rows, False), shown(rows, True)
    assert "PASSES" in brief and "4.17 Hz" in brief and "G7 S_b" not in brief
    assert all(row.item in full for row in rows)
    assert "…" not in full


def test_a_failure_is_shown_and_stays_strict_json(rows):
    rows = [replace(rows[0], computed=math.nan, status="fails"), *rows[1:]]
    assert "FAILS" in shown(rows, False) and "G1 I_m" in shown(rows, False)
    data = json.loads(json.dumps(validation_data(rows), allow_nan=False))
    assert (data["passes"], data["counts"]["fails"], data["rows"][0]["computed"]) == (False, 1, None)
    assert {"source", "item", "published", "computed", "status"} <= set(data["rows"][0])
