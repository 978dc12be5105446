"""`check_girder` against a longhand that works each rule at stations 100 mm apart."""

from functools import cache
from math import inf

import pytest
from eurocode.longhand import bent
from eurocode.longhand_cases import CLAUSES, compare, plan_of, stocky_plan_of

CASES = [(plan_of, seed) for seed in (0, 2, 6, 13, 22, 37, 46, 55, 63, 86, 95)]
CASES += [(stocky_plan_of, seed) for seed in (3, 4, 13)]
SAMPLED = 0.002
"""Either side may miss a peak between its stations by so much."""
ABOVE = {"7.1": inf, "straight": inf, "strut": inf, "throats": 1.3, "rigidity": 1.1, "weld": 1.02, "breathing": 1.04}
"""How far pgstudy is on the safe side by design.

It applies (7.1) beside an end support too. A stiffener has its shorter panel on both sides, leaves web to a close
neighbour, and is rigid without the web. The throats take the greatest λ of their span, and a wheel on either flange.
A weld's load counts all along its panel, and each piece of a panel breathes, even beside a stiffener.
"""


@cache
def compared(make, seed):
    return compare(make(seed))


@pytest.mark.parametrize(("make", "seed"), CASES)
def test_each_check_agrees(make, seed):
    found, expected = compared(make, seed)
    for name in CLAUSES:
        if name == "range" and make(seed).use == "building":
            continue
        assert found[name] >= expected["7.1 peak" if name == "7.1" else name] * (1 - SAMPLED) - 1e-9, name
        assert found[name] <= (expected[name] + 1e-9) * ABOVE.get(name, 1 + SAMPLED), name


@pytest.mark.parametrize(("make", "seed"), CASES)
def test_where_the_interaction_starts_to_apply_another_check_is_worse(make, seed):
    found, expected = compared(make, seed)
    assert max(found[name] for name in ("7.1", "shear", "bending")) >= min(expected["7.1"], 1.0) * (1 - SAMPLED)


def test_the_cases_reach_every_check_and_class():
    assert all(any(compared(*case)[1][name] > 0 for case in CASES) for name in (*CLAUSES, "7.1 peak"))
    plans = [make(seed) for make, seed in CASES]
    assert {bent(piece).section_class for plan in plans for piece in plan.pieces} == {1, 2, 3, 4}
    assert {len(plan.supports) - 1 for plan in plans} == {1, 2, 3}
