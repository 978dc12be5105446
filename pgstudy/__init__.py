"""Parametric study and optimisation of welded steel plate girders.

The names below are the public API, together with the formula modules that docs/python-api.md lists. Each loads on
first use, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pgstudy.errors import ComputationError, InputError, PgstudyError
from pgstudy.version import __version__

if TYPE_CHECKING:
    from pgstudy.runs import Result, design_space, run
    from pgstudy.stored import explore, export, open_results, plot
    from pgstudy.study import load_study, parse_study, template
    from pgstudy.validation import load_girder, validate

__all__ = [
    "ComputationError",
    "InputError",
    "PgstudyError",
    "Result",
    "__version__",
    "design_space",
    "explore",
    "export",
    "load_girder",
    "load_study",
    "open_results",
    "parse_study",
    "plot",
    "run",
    "template",
    "validate",
]

_HOMES = {
    "runs": ("Result", "design_space", "run"),
    "stored": ("explore", "export", "open_results", "plot"),
    "study": ("load_study", "parse_study", "template"),
    "validation": ("load_girder", "validate"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
