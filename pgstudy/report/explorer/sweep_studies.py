"""What the page needs to write a check study of any girder in a sweep."""

from typing import Any

from pgstudy.design.stock import STOCKS
from pgstudy.design.web_limits import web_limits
from pgstudy.report.explorer.parts import Axes, everywhere, part, table_part
from pgstudy.report.notation import in_words
from pgstudy.study.model import SweepStudy
from pgstudy.study.points import Point, loaded_at, tables_by_axes
from pgstudy.study.write import as_toml, plate_steels, stock_name, weld_keys
from pgstudy.sweep.bays import fixed_stiffeners
from pgstudy.units import tidy
from pgstudy.version import __version__

_DIFFERS = (
    "Sizes are continuous, not stock plates. A full check differs a little from the map, and has the last word: "
    "panels stand in their real places, and a few are shorter than αb, with stiffeners to suit. Bearing stiffeners "
    "are sized from stock, and weighed."
)
_SURFACE = "The map took {} from the response surface. The check solves each panel, so it can fail."
_COMPARED = "The girder is the one under the study's own rules: the others' sizes are not stored."
_EARLIER = "The rules may have been corrected since the release that made this map."


def sweep_studies(study: SweepStudy, axes: Axes, version: str) -> dict[str, Any]:
    """`version` is that of the store. The girder's own lines are left to the page, with what "sized" holds."""
    problem = study.grid.problem
    assert problem is not None

    def fixed(point: Point) -> dict[str, list[float]]:
        asked = loaded_at(problem, point)
        places = {"all": fixed_stiffeners(asked), "bearing": asked.loading.bearings}
        return {name: [tidy(x) for x in study.units.convert(values, "length")] for name, values in places.items()}

    stock = STOCKS[stock_name(study)]
    plates = {"width": stock.stiffener_width, "thickness": stock.stiffener_thickness}
    limits = " and ".join(in_words(limit.name) for limit in web_limits(problem))
    remarks = {
        _DIFFERS: True,
        _SURFACE.format(limits): limits,
        _COMPARED: study.grid.compare,
        _EARLIER: version != __version__,
    }
    return {
        "tables": [table_part(axes, *entry) for entry in tables_by_axes(study).items()],
        "refusal": everywhere(""),
        "remark": everywhere(" ".join(text for text, applies in remarks.items() if applies)),
        "sized": {
            "start": as_toml({"girder": {"stock": stock_name(study), **weld_keys(study, problem.weld)}}),
            "fixed": part(axes, ["span", *["unbraced_length"] * bool(problem.stages)], fixed),
            "steels": part(axes, ["yield_stress"], lambda point: plate_steels(study, point["yield_stress"])),
            "largestInStock": {size: study.units.convert(sizes[-1], "length") for size, sizes in plates.items()},
            "plateServesAll": bool(problem.stages),
        },
    }
