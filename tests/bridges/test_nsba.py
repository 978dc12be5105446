"""The studies of NSBA's eight standard girders, against their weights and an independent calculation of their ratios.

The plans print no ratios. Those below take the worst distribution factor with the outer girder's slab, and leave out
shear, construction and lateral buckling. Service II is of the bottom flange in sagging. Fatigue I is of a category C′
detail at any station, whether or not a plate stands there.
"""

from functools import cache

import pytest
from examples import ROOT
from pytest import approx

import pgstudy
from pgstudy.design.member import Member
from pgstudy.validation import nsba

RATIOS = {  # Strength I in sagging, Service II, Fatigue I, and Strength I in hogging
    "80": (0.94, 0.97, 0.98),
    "100": (0.95, 0.98, 0.95),
    "110": (0.95, 0.97, 0.96),
    "130": (0.93, 0.92, 0.83),
    "2x100": (0.59, 0.58, 0.88, 0.93),
    "2x130": (0.67, 0.69, 0.96, 0.98),
    "2x145": (0.66, 0.68, 0.92, 0.97),
    "2x190": (0.78, 0.81, 0.98, 0.99),
}
pytestmark = pytest.mark.parametrize("name", RATIOS)


@cache
def checked(name):
    return pgstudy.run(ROOT / "studies" / "nsba" / f"{name}.toml").details


def worst(checks, name, subject=""):
    own = (one for one in checks if one.name == name and one.combination != "Fatigue II")
    sources = ((one, one.clause.source) for one in own)
    return max((one.utilization.max() for one, text in sources if subject in text and "lateral" not in text), default=0)


def test_the_study_has_the_published_plates_and_weight(name):
    check, published = checked(name), nsba.girder(name)
    assert 1000 * (check.weight.web + check.weight.flanges) == approx(nsba.GIRDERS[name]["pounds"], abs=0.5)
    assert check.problem.loading.spans == approx(published.problem.loading.spans)
    assert [step.position for step in check.girder.steps] == approx([step.position for step in published.steps])
    sections = Member(check.problem, check.girder.section, steps=check.girder.steps).pieces.sections
    assert sections.inertia == approx(published.pieces.sections.inertia)


def test_the_ratios(name):
    check = checked(name)
    member = Member(check.problem, check.girder.section, steps=check.girder.steps)
    bending = member.bending()
    found = [
        worst(bending, "bending", "in sagging"),
        worst(member.serviceability(), "service", "bottom flange in sagging"),
        worst(member.peak_detail_fatigue(at_stiffener=True), "detail_fatigue", "C'"),
        *[worst(bending, "bending", "in hogging")] * len(check.problem.loading.piers),
    ]
    assert found == approx(RATIOS[name], abs=0.05)


def test_every_check_passes_with_no_warning(name):
    check = checked(name)
    assert {"bending", "shear", "service", "construction", "detail_fatigue", "deflection"} <= set(check.checks)
    assert check.failing == [] and check.warnings == ()
