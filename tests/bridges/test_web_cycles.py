"""The cycles that a staged girder's web gives to the plate solver."""

from dataclasses import replace

import numpy as np
from examples import study

import pgstudy
from pgstudy.design import staged_web
from pgstudy.design.check import check_girder
from pgstudy.design.member import Member
from pgstudy.design.web_limits import WEB_FATIGUE


def test_a_barely_compressed_edge_does_not_multiply_the_other_states_compression():
    """With ψ = −6, the 3.5 ksi at the bottom edge would be 21."""
    assert staged_web._shared_psi(0.05, -5.0, -3.5, 3.5) == -1


def test_the_state_that_is_nearer_to_buckling_keeps_its_own_psi():
    assert staged_web._shared_psi(12.0, -12.0, -5.0, 0.05) == -1
    assert staged_web._shared_psi(10.0, -15.0, -1.0, 1.0) == -1.5
    assert staged_web._shared_psi(10.0, -20.0, 8.0, -8.0) == -1


def test_near_contraflexure_no_cycle_has_much_more_compression_than_the_web():
    read = pgstudy.parse_study(study("nsba/2x130", fatigue={"solver": True}))
    member, x = Member(read.problem, read.girder.section, steps=read.girder.steps), np.arange(900.0, 1260.0, 5.0)
    for actions in member.under(member.cycling.state):
        cycles = [member.cycle_at(actions, x, 100.0, lesser) for lesser in (False, True)]
        most = np.maximum(*(np.maximum(one.sigma_max, one.sigma_max * one.psi) for one in cycles))
        lesser = cycles[1].take(reverses := (cycles[0].sigma_min < 0) & (cycles[1].sigma_min < 0))
        barely = lesser.sigma_max < 0.2 * most[reverses]
        assert barely.any() and np.all((lesser.sigma_min * lesser.psi < 1.5 * most[reverses])[barely])


def test_a_check_takes_the_greater_range_where_the_other_position_has_the_greater_stress():
    read = pgstudy.parse_study(study("nsba/80", fatigue={"solver": True}))
    girder = check_girder(replace(read.problem, fatigue=None), read.girder).girder

    def ranges(position):
        problem = replace(read.problem, bridge=replace(read.problem.bridge, position=position))
        member = Member(problem, girder.section, steps=girder.steps)
        middle = member.web_cycle(WEB_FATIGUE.panels(member, np.array([420.0]), np.array([540.0])))
        return check_girder(problem, girder).checks["web_fatigue"].demand, middle.sigma_max.item()

    both, inner, outer = map(ranges, ("both", "interior", "exterior"))
    assert (inner[0] - outer[0]) * (inner[1] - outer[1]) < 0
    assert both == (max(inner[0], outer[0]), max(inner[1], outer[1]))
