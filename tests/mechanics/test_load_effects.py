"""Envelopes and deflections, against published values, closed forms and brute force."""

import numpy as np
import pytest

from pgstudy.errors import InputError
from pgstudy.mechanics.actions import Actions, Combination
from pgstudy.mechanics.deflection import live_deflection
from pgstudy.mechanics.loads import VEHICLES, Axles, Envelope, Lane, Loading, Point, Pulsation, Train, Uniform


def peak_moment(actions):
    value, place = actions.peak(lambda forces: forces.moment_max, np.array([0, actions.loading.span]), 0)
    return value.item(), place.item()


def random_train(seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(1, 8)
    weights, spacings = rng.uniform(5, 40, count), rng.integers(20, 300, count - 1).astype(float)
    return Train(tuple(weights), tuple(spacings)), float(rng.integers(200, 1400))


def placings(train, span, step):
    """Axle positions and the weights that are on the span, for the train rolled across both ways."""
    offsets = np.concatenate([[0], np.cumsum(train.spacings)])
    leads = np.arange(-offsets[-1] - 1, span + offsets[-1] + 1, step)
    positions = np.concatenate([leads[:, None] + offsets, leads[:, None] - offsets])
    return positions, np.array(train.weights) * ((positions >= 0) & (positions <= span))


def rolled(train, span, x, step=0.5):
    """M and V at x for every placing, from the left reaction; an axle on the section counts on both sides."""
    positions, weights = placings(train, span, step)
    reaction = (weights * (span - positions)).sum(axis=1) / span
    moment = reaction * x - (weights * np.maximum(x - positions, 0)).sum(axis=1)
    shears = [reaction - (weights * passed).sum(axis=1) for passed in (positions < x, positions <= x)]
    return np.tile(moment, 2), np.concatenate(shears)


@pytest.mark.parametrize(("feet", "moment", "shear"), [(100, 1524.0, 65.3), (50, 627.9, 58.5), (20, 160.0, 41.6)])
def test_hs20_matches_the_aashto_table(feet, moment, shear):
    """AASHTO Standard Specifications, Appendix A: HS20-44 on a simple span, in kip·ft and kips."""
    actions = Actions(Loading(12.0 * feet, (Axles(VEHICLES["HS20"]),)), 0.0)
    assert peak_moment(actions)[0] / 12 == pytest.approx(moment, abs=0.11)
    assert actions.bearing_force(0.0) == pytest.approx(shear, abs=0.1)
    assert actions.bearing_force(12.0 * feet) == pytest.approx(shear, abs=0.1)


def test_hl93_takes_the_worse_of_truck_and_tandem_with_share_and_impact():
    """Two equal loads P, d apart, give at most 2P(L/2 − d/4)²/L."""
    short, long = (Loading(span, (Axles(VEHICLES["HL-93"], factor=0.5, impact=0.33),)) for span in (240.0, 1200.0))
    assert peak_moment(Actions(short, 0.0))[0] == pytest.approx(0.665 * 50 * (120 - 12) ** 2 / 240)
    assert peak_moment(Actions(long, 0.0))[0] == pytest.approx(0.665 * 1524 * 12, rel=1e-4)


@pytest.mark.parametrize("seed", range(25))
def test_envelopes_and_concurrent_forces_match_a_rolled_train(seed):
    train, span = random_train(seed)
    dead, lane = 0.08, 0.05
    actions = Actions(Loading(span, (Axles((train,)), Lane(lane))), dead)
    rng = np.random.default_rng(seed)
    for x in [0.0, *rng.integers(1, span, 4).astype(float)]:
        moment, shear = rolled(train, span, x)
        moment, shear = moment + dead * x * (span - x) / 2, shear + dead * (span / 2 - x)
        strips = np.arange(0.5, span)  # the lane, as inch-long strips that are each loaded or not
        strip_shear = lane * np.where(strips < x, -strips, span - strips) / span
        strip_moment = strip_shear * np.where(strips < x, x - span, x)

        def most(m, v, moment=moment, shear=shear, strip_moment=strip_moment, strip_shear=strip_shear):
            return (m * moment + v * shear).max() + np.maximum(m * strip_moment + v * strip_shear, 0).sum()

        forces = actions.at(x)
        found = [forces.moment_max, -forces.moment_min, forces.shear_max, -forces.shear_min]
        assert found == pytest.approx([most(1, 0), most(-1, 0), most(0, 1), most(0, -1)], rel=1e-9, abs=1e-9)
        weight = 10 ** rng.uniform(1, 3.5)
        together = forces.together(1.0, weight)
        assert together[0] + weight * together[1] == pytest.approx(max(most(1, weight), most(1, -weight)))


@pytest.mark.parametrize("seed", range(25))
def test_the_peak_of_each_segment_tops_a_fine_scan(seed):
    train, span = random_train(seed)
    loads = (Axles((train, random_train(seed + 50)[0])), Point(20.0, 0.31 * span, case="dead"), Lane(0.02))
    actions, limits = Actions(Loading(span, loads), 0.05), np.linspace(0, span, 2 + seed % 4)
    peaks, places = actions.peak(lambda forces: forces.moment_max, limits, 0)
    scanned = actions.at(np.linspace(limits[:-1], limits[1:], 20001)).moment_max.max(axis=0)
    assert np.all(peaks >= scanned * (1 - 1e-9))
    assert peaks == pytest.approx(scanned, rel=2e-5)
    assert actions.at(places).moment_max == pytest.approx(peaks, rel=1e-8)


def test_deflection_matches_the_closed_forms():
    span, flexural, shear = 600.0, 8e8, 2e5
    bending, shearing, place = live_deflection(Loading(span, (Uniform(0.1), Uniform(9, case="dead"))), flexural, shear)
    assert (bending, shearing, place) == pytest.approx(
        (5 * 0.1 * span**4 / 384 / flexural, 0.1 * span**2 / 8 / shear, 300)
    )
    bending, shearing, _ = live_deflection(Loading(span, (Point(50.0, 300.0),)), flexural, shear)
    assert (bending, shearing) == pytest.approx((50 * span**3 / 48 / flexural, 50 * span / 4 / shear))


@pytest.mark.parametrize("seed", range(10))
def test_deflection_under_a_train_matches_brute_force(seed):
    train, span = random_train(seed)
    flexural, shear = 1e9, 3e5
    positions, weights = placings(train, span, span / 900)
    worst = 0.0
    for x in np.linspace(0.2 * span, 0.8 * span, 241):
        near, far = np.minimum(x, positions), span - np.maximum(x, positions)
        unit = near * far / span * ((span**2 - near**2 - far**2) / (6 * flexural) + 1 / shear)
        worst = max(worst, (weights * unit).sum(axis=1).max())
    assert sum(live_deflection(Loading(span, (Axles((train,)),)), flexural, shear)[:2]) == pytest.approx(
        worst, rel=1e-3
    )


def test_only_the_alternating_part_is_amplified():
    """At half the natural frequency, undamped, the factor is 1/(1 − ¼)."""
    loading = Loading(400.0, (Point(80.0, 200.0, Pulsation(40.0, frequency=10.0)),))
    forces = Actions(loading, 0.0, natural_frequency=20.0, cycling=True).at(200.0)
    assert (forces.moment_max, forces.moment_min) == pytest.approx((100 * (60 + 20 * 4 / 3), 100 * (60 - 20 * 4 / 3)))
    assert Actions(loading, 0.0, natural_frequency=20.0).bearing_force(200.0) == pytest.approx(60 + 20 * 4 / 3)


def test_load_factors_and_a_load_on_the_support():
    loading = Loading(100.0, (Uniform(1.0, case="dead"), Uniform(2.0), Point(10.0, 0.0)))
    actions = Actions(loading, 0.5, combination=Combination("", 1.2, 1.6))
    assert actions.at(0.0).shear == pytest.approx((1.2 * 1.5 + 1.6 * 2) * 50)
    assert actions.bearing_force(0.0) == pytest.approx((1.2 * 1.5 + 1.6 * 2) * 50 + 16)


def test_a_table_is_read_on_each_side_of_a_jump():
    table = Envelope((0, 40, 40, 100), (0, 240, 240, 0), (6, 6, -4, -4), case="total")
    actions = Actions(Loading(100.0, (table,)), 0.0)
    assert [actions.at(40.0, side).shear_max for side in (-1, 1)] == [6, -4]
    assert actions.at(70.0).moment_max == pytest.approx(120)


def test_symmetry_is_recognised():
    assert Loading(100.0, (Point(5.0, 30.0), Point(5.0, 70.0), Axles(VEHICLES["HS20"]))).symmetric
    assert not Loading(100.0, (Point(5.0, 30.0), Point(6.0, 70.0))).symmetric
    assert not Loading(100.0, (Point(5.0, 30.0), Point(5.0, 70.0, case="dead"))).symmetric
    assert Loading(100.0, (Envelope((0, 50, 100), (0, 9, 0), (3, 0, -3)),)).symmetric
    assert not Loading(100.0, (Envelope((0, 50, 100), (0, 9, 0), (3, 0, -2)),)).symmetric


def test_a_point_load_off_the_span_is_refused():
    with pytest.raises(InputError, match="off the span"):
        Loading(100.0, (Point(5.0, 101.0),))


def test_many_places_at_once_have_the_forces_of_each_alone():
    """Places that recur are worked out once, and kept for the next girder."""
    loading = Loading(900.0, (Axles(VEHICLES["HL-93"]), Lane(0.05)))
    x = np.random.default_rng(0).integers(0, 37, 700) * 25.0
    for weight in (0.01, 0.03):
        forces, alone = Actions(loading, weight).at(x), [Actions(loading, weight).at(one) for one in x[:20]]
        for name in ("moment_max", "moment_min", "shear_max", "shear_min"):
            assert getattr(forces, name)[:20].tolist() == [getattr(one, name) for one in alone]
        assert np.transpose(forces.together(1, 90))[:20].tolist() == [list(one.together(1, 90)) for one in alone]
