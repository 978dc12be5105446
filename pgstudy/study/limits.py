"""The largest input that is taken. Each limit lies above any real use, and is tested before the work it guards."""

from pgstudy.design.validity import MAX_PIECES
from pgstudy.errors import InputError
from pgstudy.web import MAX_MESH_CELLS

STUDY_BYTES = 10_000_000
TABLE_BYTES = 10_000_000
WORKBOOK_BYTES = 500_000_000
TABLE_ROWS = 100_000
TABLE_COLUMNS = 200
TEXT_LENGTH = 1_000
QUANTITY_LENGTH = 100
SET_VALUES = 100_000
GRID_POINTS = 2_000_000_000
SECTIONS = 500_000_000
STIFFENER_PLATES = 100_000
STIFFENER_NODES = 2_000  # in each span, as are the next three
STIFFENERS = 2_000
STEP_NODES = 2_000
FLANGE_STEPS = 8
SPANS = 50
PIECES = MAX_PIECES
SEGMENTS = 1_000
MEMBERS = 1_000
AXLES = 40
LOADS = 200
GIRDERS = 50
POURS = 200
STUDS_IN_A_ROW = 12
GRADES = 50
TRIALS = 100_000
FRONT_POINTS = 200
PANEL_SOLUTIONS = 100_000
CHART_POINTS = 2_000
MESH_CELLS = MAX_MESH_CELLS


def enforce(count: float, limit: int, what: str, mend: str) -> None:
    """Refuse a `count` of `what` that is over its limit."""
    if count > limit * (1 + 1e-12):
        shown = f"{count:,.0f}" if count < 1e15 else "far too many"
        raise InputError(f"{shown} {what}, and the limit is {limit:,}. {mend}")
