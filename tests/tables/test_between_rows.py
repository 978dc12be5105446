"""What a table gives between its rows, against the loading that it was taken from."""

import numpy as np
import pytest
from examples import girder, problem, utilizations
from exports import Loads
from pytest import approx

from pgstudy.design.check import check_girder
from pgstudy.mechanics.actions import Actions
from pgstudy.mechanics.deflection import live_deflection, total_deflection
from pgstudy.mechanics.loads import Axles, Envelope, Loading, Point, Train, Uniform
from pgstudy.rules import RULE_SETS
from pgstudy.rules.fatigue import Fatigue

SPAN = 1200.0
FINE = np.linspace(0, SPAN, 998)[1:-1]


def rows(count):
    x = np.linspace(0, SPAN, count + 1)
    return x, np.where(x < SPAN, 1, -1)


def one_state(loads, count, case="total"):
    x, side = rows(count)
    return Envelope(tuple(x), *map(tuple, loads.fixed(SPAN, x, side)), case=case)


def enveloped(loads, count, case="live", dead=0.0):
    x, side = rows(count)
    most, least = (bound + Loads(dead).fixed(SPAN, x, side) for bound in loads.bounds(SPAN, x, side))
    return Envelope(tuple(x), *map(tuple, (*most, *least)), case=case)


def between(table):
    return Actions(Loading(SPAN, (table,)), 0.0).at(FINE)


@pytest.mark.parametrize("count", [1, 2, 3, 4, 7, 10, 25])
def test_one_state_is_never_exceeded_between_its_rows(count):
    rng = np.random.default_rng(count)
    for _ in range(60):
        places = rng.uniform(0.02, 0.98, rng.integers(1, 4)) * SPAN
        loads = Loads(rng.uniform(0, 0.2), [(rng.uniform(10, 150), at) for at in places])
        table, (moment, shear) = one_state(loads, count), loads.fixed(SPAN, FINE, 1)
        clear = np.abs(FINE[:, None] - np.array(table.x)).min(axis=1) > 1e-3 * SPAN  # a load so near a row is on it
        assert (between(table).moment_max >= moment - 0.005 * moment.max()).all()
        assert (between(table).shear >= np.abs(shear) - 0.005 * np.abs(shear).max())[clear].all()


@pytest.mark.parametrize("at", [600.0, 360.0, 417.0])
def test_one_point_load_on_a_uniform_load_is_found(at):
    """On a row, with the shear of one side only, or between two rows."""
    loads = Loads(0.1, [(80.0, at)])
    table = one_state(loads, 10)
    assert between(table).moment_max == approx(loads.fixed(SPAN, FINE, 1)[0])
    assert table.shape.loads.tolist() == [approx([at, 80])]
    assert table.shape.doubtful.tolist() == ([[360, 480]] if at == 417 else [])


def test_a_point_load_midway_between_rows_is_not_taken_for_a_spread_one():
    for count, places in ((3, [600]), (5, [360, 600, 840]), (10, [420, 540, 660])):
        loads = Loads(0.01, [(80.0, at) for at in places])
        assert between(one_state(loads, count)).moment_max == approx(loads.fixed(SPAN, FINE, 1)[0])
    # With one in every interval nothing tells them from a spread load, so a table is flagged wherever that matters.
    assert [count for count in range(2, 30) if one_state(Loads(0.1), count).shape.coarse] == [2, 3, 4, 5, 6, 7, 9]


@pytest.mark.parametrize("count", [2, 4, 7, 10, 20])
def test_an_envelope_of_magnitudes_is_on_the_safe_side(count):
    rng, (x, side) = np.random.default_rng(count), rows(count)
    for _ in range(60):
        loads = Loads(rng.uniform(0, 0.1), [(rng.uniform(0, 100), rng.uniform(0.1, 0.9) * SPAN)])
        moving = Loads(axles=[(rng.uniform(10, 50), 0.0)])

        def bounds(x, side, loads=loads, moving=moving):
            (moment, most), (_, least) = (loads.fixed(SPAN, x, side) + one for one in moving.bounds(SPAN, x, side))
            return moment, np.maximum(most, -least)

        (moment, size), (at_rows, sizes) = bounds(FINE, 1), bounds(x, side)
        found = between(Envelope(tuple(x), tuple(at_rows), tuple(sizes), None, tuple(-sizes), case="total"))
        assert (found.moment_max >= moment - 0.01 * moment.max()).all() and (found.shear >= 0.999 * size).all()


@pytest.mark.parametrize("count", [3, 9, 10, 21])
def test_a_peak_that_may_lie_beside_a_brace_earns_no_gradient(count):
    """Two axles peak just off midspan, which takes Basler's C_1 from 1.75 to 1."""

    def bending(load):
        return check_girder(problem(loads=[load], unbraced_length=600.0), girder()).checks["bending"]

    own = bending(Axles((Train((40.0, 40.0), (72.0,)),)))
    found = bending(enveloped(Loads(axles=[(40.0, 0.0), (40.0, 72.0)]), count))
    assert found.terms["C_1"] == own.terms["C_1"] == (1, "ratio") and found.utilization > 0.995 * own.utilization
    assert bending(enveloped(Loads(0.1), count)).terms["C_1"][0] == approx(1.75)


def test_design_values_run_straight():
    table = Envelope((0, SPAN), (9000, 9000), (60, 60), None, (-60, -60), case="total")
    assert (between(table).moment_max, between(table).shear) == (approx(9000), approx(60))
    assert "design values" in check_girder(problem(loads=[table]), girder()).warnings[0]


def test_a_shear_is_kept_even_if_no_moment_bears_it_out():
    assert between(Envelope((0, 600, SPAN), (0, 0, 0), (60, 0, -60), case="total")).shear.max() == approx(60)


@pytest.mark.parametrize(("count", "above"), [(3, 0.3), (4, 0.1), (10, 0.015), (20, 0.005)])
def test_the_envelope_of_a_train_is_met_between_its_rows(count, above):
    rng = np.random.default_rng(count)
    for _ in range(30):
        offsets = np.cumsum([0, *rng.uniform(40, 200, rng.integers(0, 4))])
        loads = Loads(rng.uniform(0, 0.06), axles=[(rng.uniform(8, 40), offset) for offset in offsets])
        (moment, _), found = loads.bounds(SPAN, FINE, 1)[0], between(enveloped(loads, count)).moment_max
        assert (found >= moment - 0.005 * moment.max()).all() and found.max() <= (1 + above) * moment.max()


def test_the_deflection_of_a_table_with_end_moments():
    """A fixed-ended beam: wL⁴/384EI, and in shear wL²/8GA as on a simple span."""
    x, _ = rows(8)
    table = Envelope(tuple(x), tuple(0.05 * x * (SPAN - x) - 0.1 * SPAN**2 / 12), tuple(0.1 * (600 - x)), case="live")
    found = live_deflection(Loading(SPAN, (table,)), 1e9, 3e5)
    assert found == approx((0.1 * SPAN**4 / 384e9, 0.1 * SPAN**2 / 8 / 3e5, 600))


def test_total_deflection_takes_the_girders_weight_at_the_true_peak():
    """Textbook closed forms for a point load and a uniform one, scanned along the span."""
    near, far = np.minimum(FINE, 150), SPAN - np.maximum(FINE, 150)
    point = 90 * near * far / SPAN * ((SPAN**2 - near**2 - far**2) / 6e9 + 1 / 3e5)
    uniform = FINE * (SPAN**3 - 2 * SPAN * FINE**2 + FINE**3) / 24e9 + FINE * (SPAN - FINE) / 2 / 3e5
    for weight in (0.0, 0.01, 0.05, 0.5):
        found = total_deflection(Loading(SPAN, (Point(40.0, 150.0, case="dead"), Point(50.0, 150.0))), weight, 1e9, 3e5)
        assert sum(found[:2]) == approx((point + weight * uniform).max(), rel=3e-4)


def swing(table):
    asked = problem(loads=[table], fatigue=Fatigue(), deflection_limit=800)
    check = check_girder(asked, girder(stiffeners=[600]))
    return check.checks["detail_fatigue"].terms["ΔM"][0] / (SPAN**2 / 8), " ".join(check.warnings)


def test_the_fatigue_cycle_of_each_kind_of_table():
    total = swing(enveloped(Loads(0.1), 10, "total", dead=0.05))
    assert total[0] == approx(0.1) and "Min must be the dead load alone" in total[1]
    for table, warning in [
        (enveloped(Loads(0.1), 10, "live", dead=0.05), "also reaches no load"),
        (enveloped(Loads(), 10, "total", dead=0.15), "comes and goes"),  # Max and Min rows that are the same
        (one_state(Loads(0.15), 10), "comes and goes"),
    ]:
        assert swing(table)[0] == approx(0.15) and warning in swing(table)[1]


@pytest.mark.parametrize("rules", RULE_SETS)
def test_a_point_load_of_zero_puts_a_stiffener_under_a_tables_load(rules):
    def checked(*loads):
        asked = problem(loads=loads, unbraced_length=None, rules=RULE_SETS[rules])
        return check_girder(asked, girder((50.0, 0.625), (14.0, 1.5), stiffeners=[]))

    table = one_state(Loads(0.02, [(60.0, 480.0)]), 10, "live")
    own, marked = checked(Uniform(0.02), Point(60.0, 480.0)), checked(table, Point(0.0, 480.0))
    assert utilizations(marked) == approx(utilizations(own)) and marked.girder == own.girder and not marked.warnings
    assert checked(table).checks["web_sidesway"].utilization == approx(own.checks["web_sidesway"].utilization)
    assert own.checks["web_sidesway"].utilization > 1
    assert "concentrated load at 0.4 of the span" in checked(table).warnings[0]
