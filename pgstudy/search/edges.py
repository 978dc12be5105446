"""An optimum on the edge of its choices: a lighter girder may then lie just beyond them."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple
from math import isclose

from pgstudy.design.stock import STOCKS, stock_for
from pgstudy.mechanics.section import Section
from pgstudy.rules.base import least_plates_of
from pgstudy.search.catalogue import Catalogue

SIZE_KEYS = (
    "web_depth",
    "web_thickness",
    "flange_width",
    "flange_thickness",
    "bottom_flange_width",
    "bottom_flange_thickness",
)


def edge(value: float, choices: Sequence[float]) -> str:
    """Whether the value is the "least" or the "greatest" of several choices. A lone one was fixed on purpose."""
    ends = {"least": min(choices), "greatest": max(choices)} if len(set(choices)) > 1 else {}
    return next((name for name, end in ends.items() if isclose(value, end, rel_tol=1e-9)), "")


def edge_warning(key: str, end: str, subject: str = "the best girder") -> str:
    return (
        f"{key}: {subject} lies on the edge of the choices, at the {end} value given. "
        f"A better one may lie beyond: widen {key.rpartition('.')[2]}."
    )


def section_sizes(section: Section) -> dict[str, float]:
    sizes = section.depth, section.thickness, *astuple(section.top), *astuple(section.bottom)
    return dict(zip(SIZE_KEYS, sizes, strict=True))


def catalogue_edges(catalogue: Catalogue, sizes: Mapping[str, float]) -> list[tuple[str, str]]:
    """The keys at whose ends these `section_sizes` lie, each with its end.

    Two ends cannot be widened, and are left out: the least plate in stock, and a depth that `max_depth` stops.
    """
    choices = catalogue.choices
    ends = {name: edge(size, choices[name]) for name, size in sizes.items() if name in choices}
    rules = catalogue.problem.rules
    stocks = [*STOCKS.values(), *(stock_for(stock, rules) for stock in STOCKS.values())]
    for name in (name for name, end in ends.items() if end == "least"):
        key = name.removeprefix("bottom_")
        is_fixed = key.endswith("thickness") or key in least_plates_of(rules)
        if is_fixed and any(isclose(sizes[name], getattr(stock, key)[0], rel_tol=1e-9) for stock in stocks):
            ends[name] = ""
    if ends["web_depth"] == "greatest":
        below, last = sorted(set(choices["web_depth"]))[-2:]
        next_depth = 2 * last - below + sizes["flange_thickness"] + sizes["bottom_flange_thickness"]
        ends["web_depth"] = "" if next_depth > catalogue.search.depth_limit else "greatest"
    return [(f"search.{name}", end) for name, end in ends.items() if end]
