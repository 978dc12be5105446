"""Where a panel counts on its flanges for shear, EN 1993-1-5 9.3.5 asks its welds for the web's whole strength."""

import math

import numpy as np
from pytest import approx

from pgstudy.design.member import Member
from pgstudy.design.problem import Problem
from pgstudy.design.stock import METRIC_STOCK
from pgstudy.mechanics.loads import Loading, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules.en1993 import EN1993, steel
from pgstudy.units import INCH, KIP, KSI

MM = 1 / INCH
THROAT = 1.2 * 355 * 12 / (2 * 470 / (0.9 * 1.25))
"""η·f_yw·t_w/√3 over twice f_u/(√3·β_w·γ_M2), in millimetres."""


def test_welds_are_sized_for_the_panels_whatever_was_asked_before():
    flange, span = Plate(600 * MM, 40 * MM), 12_000 * MM
    loading = Loading(span, (Uniform(0.25 / KIP / MM, case="dead"),), 0.0)
    problem = Problem(Material(355 / KSI, steel.ELASTIC_MODULUS), loading, EN1993, stock=METRIC_STOCK)
    member = Member(problem, Section(2000 * MM, 12 * MM, flange, flange))
    panels, least = member.panels(np.array([0.0]), np.array([span])), approx(math.ceil(3 * math.sqrt(2)) * MM)
    assert member.web_loads.leg(0) == least
    assert member.with_panels(panels).web_loads.leg(0) == approx(math.ceil(THROAT * math.sqrt(2)) * MM)
    assert member.web_loads.leg(0) == least
    member.web_loads.size_welds_for(panels)
    assert member.web_loads.leg(0) == approx(math.ceil(THROAT * math.sqrt(2)) * MM)
