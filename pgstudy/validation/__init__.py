"""The published figures of three Lehigh papers, highway bridges and Eurocode examples. See docs/validation.md."""

from pgstudy.validation import eurocode, handbook, mueller, nsba, weissberg, yen_basler
from pgstudy.validation.girders import GIRDERS, GirderTest, LehighGirder, load_girder
from pgstudy.validation.rows import Row

__all__ = ["GIRDERS", "GirderTest", "LehighGirder", "Row", "load_girder", "validate"]


def validate() -> list[Row]:
    """Every published value beside its recomputation. All is well if no row's status is "fails"."""
    return [*mueller.rows(), *yen_basler.rows(), *weissberg.rows(), *nsba.rows(), *handbook.rows(), *eurocode.rows()]
