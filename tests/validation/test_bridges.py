"""The published bridges' figures, and evidence that their comparison goes through the rules that checks use."""

from dataclasses import replace

import pytest

from pgstudy.mechanics import composite
from pgstudy.rules.aashto import distribution, formulas, loads, web
from pgstudy.validation import handbook, nsba


def test_every_row_agrees_within_the_stated_tolerance():
    rows = [*nsba.rows(), *handbook.rows()]
    assert len(rows) == 202 and {row.status for row in rows} == {"agrees"}
    for row in rows:
        is_reaction = row.source == nsba.SOURCE and row.unit == "kip"
        is_force = is_reaction or any(word in row.item for word in ("sagging", "hogging", "Strength I"))
        allowed = max((0.01 if is_force else 0.005) * abs(row.published), 1.0 if is_reaction else 0.0)
        assert row.tolerance == pytest.approx(allowed) and abs(row.computed - row.published) <= allowed, row.item


@pytest.mark.parametrize(
    ("module", "name", "wrong", "rows", "item"),
    [
        (composite, "CREEP", 2.9, handbook.example_2, "span, 3n S_top"),
        (composite, "STRESS_BLOCK", 0.8, handbook.example_2, "span D_p"),
        (formulas, "amplifier", lambda *_: 1.0, handbook.example_1, "1.4 (DC + CL): f_ℓ"),
        (formulas, "compact_moment", lambda moment, _: moment, handbook.example_1, "span M_n"),
        (formulas, "onset_stress", lambda flange, _: flange / 2, handbook.example_1, "beside the pier F_nc"),
        (web, "CORNER_CLIP", 1.0, handbook.example_1, "bearing stiffener in bearing"),
        (distribution, "rigid_section", lambda _: [0.0, 0.0], handbook.example_2, "Strength I at 0.4 L"),
        (distribution, "skew_on_shear", lambda _, ratio: ratio**0, nsba.rows, "80 ft end truck"),
        (loads, "HL_93", replace(loads.HL_93, at_piers=()), nsba.rows, "2 × 190 ft pier truck"),
        (loads, "HL_93", replace(loads.HL_93, impact=0.3), handbook.example_2a, "with lane, sagging at 0.4 L"),
    ],
)
def test_a_wrong_rule_fails(monkeypatch, module, name, wrong, rows, item):
    monkeypatch.setattr(module, name, wrong)
    assert item in {row.item for row in rows() if row.status == "fails"}
