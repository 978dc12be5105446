"""The Eurocode's worked examples, and evidence that the comparison can fail."""

import pytest

from pgstudy.rules.en1993 import formulas
from pgstudy.validation import eurocode


def test_all_but_one_are_within_half_a_per_cent_of_the_print():
    rows = list(eurocode.rows())
    [odd] = [row for row in rows if abs(row.computed / row.published - 1) > 0.005]
    assert len(rows) == 36 and [row for row in rows if row.status != "agrees"] == [odd]
    assert odd.item == "PG bearing pair N_b,Rd" and "cause is unknown" in odd.reason


@pytest.mark.parametrize(
    ("name", "item"),
    [
        ("internal_reduction", "Fig. 4.142 hole"),
        ("outstand_reduction", "Outstand ρ"),
        ("shear_reduction", "PG V_bw,Rd, a = 3000"),
        ("loaded_length", "PG patch load l_y"),
        ("patch_reduction", "PG patch load F_Rd"),
        ("end_loaded_length", "Web 428 × 9, type c F_Rd"),
        ("critical_moment", "Unequal flanges M_cr, load on top"),
        ("buckling_reduction", "Beam M_b,Rd"),
        ("buckling_reduction", "PG bearing pair N_b,Rd"),
    ],
)
def test_a_formula_that_is_two_per_cent_low_fails(monkeypatch, name, item):
    right = getattr(formulas, name)
    monkeypatch.setattr(formulas, name, lambda *arguments: 0.98 * right(*arguments))
    assert item in {row.item for row in eurocode.rows() if row.status == "fails"}
