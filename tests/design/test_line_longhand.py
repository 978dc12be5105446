"""Every check on pieces and over piers, against a longhand calculation."""

from dataclasses import replace

import numpy as np
import pytest
from design.lines import random_line
from design.longhand_line import Longhand
from examples import utilizations
from pytest import approx

from pgstudy.design.check import check_girder
from pgstudy.design.member import Member, worst


def bending_by_stretch(member):
    found = {}
    for case in member.segments():
        segments = case[1]
        values = worst(member.bending([case]), 1)
        pieces = np.broadcast_to(segments.piece, len(values))
        braces = member.problem.loading.braces
        starts = braces[np.searchsorted(braces, segments.limits[:-1], "right") - 1]
        for value, *key in zip(values, pieces, starts, strict=True):
            found[segments.sign, *key] = max(found.get((segments.sign, *key), 0.0), value)
    return found


@pytest.mark.usefixtures("unsolved_webs")
@pytest.mark.parametrize("rules", ["basler", "aisc360-lrfd", "aisc360-asd"])
@pytest.mark.slow
def test_random_girders(rules):
    ignored = interacting = 0
    for seed in range(24):
        problem, girder = random_line(seed, rules)
        check, member = check_girder(problem, girder), Member(problem, girder.section, steps=girder.steps)
        longhand = Longhand(problem, replace(check.girder, section=girder.section, steps=girder.steps))
        found, expected = utilizations(check), dict(longhand.found)
        assert found.pop("deflection") == approx(expected.pop("deflection"), rel=1e-3), seed
        assert bending_by_stretch(member) == approx(longhand.bending, rel=1e-4, abs=1e-4), seed
        assert found == approx(expected, rel=1e-4), seed
        assert check.weld_legs == approx(longhand.legs), seed
        assert worst(member.splice_fatigue(), 0) == approx(longhand.details["butt"], rel=1e-4), seed
        assert worst(member.peak_detail_fatigue(), 0) == approx(longhand.details["web-to-flange"], rel=1e-4), seed
        ignored, interacting = ignored + longhand.ignored, interacting + (expected.get("interaction", 0) > 0)
    assert ignored >= 3 and (rules != "basler" or interacting > 5)
