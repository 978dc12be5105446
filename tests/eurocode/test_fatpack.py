"""The S-N curves of EN 1993-1-9 against fatpack 0.7.8, on seeded lives from 10³ to 10¹⁰ cycles."""

from dataclasses import replace

import fatpack
import numpy as np
import pytest
from pytest import approx

from pgstudy.mechanics.loads import Loading, Uniform
from pgstudy.rules.en1993 import EN1993, Settings, formulas
from pgstudy.rules.fatigue import Fatigue
from pgstudy.units import KSI

CATEGORIES = (36, 56, 63, 71, 80, 100, 112, 125, 160)
LIVES = np.array([2e6, 5e6, 1e8, *10 ** np.random.default_rng(3).uniform(3, 10, 200)])


def spectrum(category, cycles):
    return fatpack.TriLinearEnduranceCurve(category).get_stress(cycles)


def constant_amplitude(category, cycles):
    curve = fatpack.TriLinearEnduranceCurve(category)
    return np.maximum(curve.get_stress(cycles), curve.Sd)


def shear(category, cycles):
    """fatpack's line of slope 5 has no cut-off of its own."""
    return fatpack.LinearEnduranceCurve(category).get_stress(np.minimum(cycles, fatpack.TriLinearEnduranceCurve.Nl))


def test_the_lives_reach_each_part_of_the_curve():
    assert np.histogram(LIVES, [0, 5e6, 1e8, np.inf])[0].min() >= 20


@pytest.mark.parametrize("category", CATEGORIES)
def test_the_curves(category):
    assert formulas.fatigue_strength(category, LIVES, True) == approx(spectrum(category, LIVES), rel=1e-12)
    assert formulas.fatigue_strength(category, LIVES) == approx(constant_amplitude(category, LIVES), rel=1e-12)
    assert formulas.shear_fatigue_strength(category, LIVES) == approx(shear(category, LIVES), rel=1e-12)


@pytest.mark.parametrize(
    ("curve", "varies", "in_shear"), [(spectrum, True, False), (constant_amplitude, False, False), (shear, False, True)]
)
def test_a_check_takes_them_over_its_partial_factor(curve, varies, in_shear):
    rules = replace(EN1993, settings=Settings(variable_amplitude=varies, gamma_mf=1.15))
    for cycles in LIVES[:30].tolist():
        fatigue = rules.extras.fatigue(Fatigue(cycles), Loading(1000.0, (Uniform(0.1),)))
        allowed = fatigue.strength(80, 500.0, in_shear)["Δτ_Rd" if in_shear else "Δσ_Rd"]
        assert allowed * KSI == approx(curve(80, cycles) / 1.15, rel=1e-12)
