"""The screen's short cuts against every check on every section."""

from dataclasses import replace

import numpy as np
import pytest
from examples import problem

from pgstudy.design.member import worst
from pgstudy.design.problem import Grade, Search
from pgstudy.mechanics.loads import Axles, Envelope, Loading, Point, Pulsation, Train, Uniform
from pgstudy.rules import RULE_SETS
from pgstudy.rules.base import stages_of, within_limit
from pgstudy.rules.fatigue import Fatigue
from pgstudy.search import screen
from pgstudy.search.catalogue import Catalogue

DEAD, LIVE = Uniform(0.12, case="dead"), Uniform(0.15)
PIERS = {"piers": (700.0, 1600.0)}
TABLE = Envelope((0.0, 300.0, 600.0, 900.0), (0.0, 27e3, 27e3, 0.0), (135.0, 45.0, -45.0, -135.0), case="total")
TRUCK = Axles((Train((30.0, 30.0), (168.0,)),))
CASES = {
    "one span": (Loading(900.0, (DEAD, LIVE), 180.0), {"deflection_limit": 1200}),
    "a table": (Loading(900.0, (TABLE,), None, brace_positions=(200.0, 440.0, 700.0)), {}),
    "a length as stated in two spans": (Loading(2100.0, (DEAD, LIVE), 300.0, **PIERS), {"total_deflection_limit": 700}),
    "a deck": (Loading(2100.0, (DEAD, TRUCK), 0.0, brace_positions=(450.0, 1000.0), **PIERS), {"fatigue": Fatigue()}),
    "a machine": (Loading(2100.0, (DEAD, Point(30.0, 1100.0, pulsation=Pulsation(-10.0, 25.0, 0.05))), **PIERS), {}),
}


@pytest.mark.parametrize("rules", RULE_SETS)
@pytest.mark.parametrize("name", CASES)
def test_the_screen_keeps_what_the_full_checks_pass(name, rules, monkeypatch):
    monkeypatch.setattr(screen, "_CHUNK", 256)
    monkeypatch.setattr(screen, "_STAGED_CHUNK", 256)
    monkeypatch.setattr(screen, "_SIEVED", 600)
    loading, settings = CASES[name]
    asked = replace(problem(**settings), loading=loading, rules=RULE_SETS[rules])
    catalogue = Catalogue(asked, Search(unequal_flanges=True, grades=(Grade(36.0), Grade(50.0))))
    numbers = catalogue.sample(2500)
    member = catalogue.member(numbers)
    costs = catalogue.plate_cost(numbers, member.section.area)
    below = np.quantile(costs, 0.9)
    expected = within_limit(worst(member.section_checks(), 1)) & (costs < below)
    assert 20 < expected.sum() < 0.85 * len(numbers)
    order, tried = np.argsort(costs), screen.Screen(catalogue)
    for _ in range(2):  # the second time, with what the first has taught it
        kept, kept_costs = tried.passing(numbers[order], below)
        assert kept.tolist() == numbers[order][expected[order]].tolist()
        assert kept_costs.tolist() == costs[order][expected[order]].tolist()


@pytest.mark.parametrize("rules", [name for name, rules in RULE_SETS.items() if not stages_of(rules)])
@pytest.mark.parametrize("name", CASES)
def test_a_segment_alone_is_checked_as_among_the_others(monkeypatch, name, rules):
    """As a sieve it may be more lenient, but never stricter."""
    asked = replace(problem(), loading=CASES[name][0], rules=RULE_SETS[rules])
    catalogue = Catalogue(asked, Search(unequal_flanges=True))
    member = catalogue.member(catalogue.sample(40))
    for index, case in enumerate(member.segments()):
        for segment, expected in enumerate(worst(member.bending([case]), 2)):
            sieve = screen._Bending(index, segment)
            assert (worst(sieve(member), 1) <= expected * (1 + 1e-12)).all()
            with monkeypatch.context() as patch:
                patch.setattr(screen._OneSegment, "only_rejects", False)
                assert worst(sieve(member), 1) == pytest.approx(expected, rel=1e-12)
