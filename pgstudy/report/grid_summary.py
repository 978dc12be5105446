"""What the terminal shows of a finished sweep or design chart."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from rich import box
from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from pgstudy.report.labels import in_span_units, is_continuous, label, setting
from pgstudy.report.maps import EXTRAPOLATED
from pgstudy.report.numbers import number, plain_text
from pgstudy.report.shear_table import shear_rows
from pgstudy.search.edges import SIZE_KEYS
from pgstudy.sweep.slices import is_chart

if TYPE_CHECKING:
    import xarray as xr

_OF_LIGHTEST = ("weight", "weight_per_deck_area", "depth", *SIZE_KEYS[1:])
_HEADINGS = {"flange_butt_welds": "butt\nwelds"}
_SHORT_NAMES = {"yield_stress": "F_y", "weight_per_deck_area": "per deck", "web_thickness": "web"}
"""For the table of a bridge, which has one more column."""


def _table(header: list[str]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, padding=(0, 0, 0, 1), show_edge=False)
    for name in header:
        table.add_column(Text(name), justify="right", overflow="fold")
    return table


def _is_extrapolated(point: Mapping[str, Any]) -> bool:
    return point.get("extrapolated") == "extrapolated"


def grid_summary(dataset: "xr.Dataset", data: Mapping[str, Any]) -> RenderableType:
    stored, dataset = dataset, in_span_units(dataset)

    def relabelled(point: Mapping[str, Any]) -> dict[str, Any]:
        return {**point, **{axis: np.interp(point[axis], stored[axis], dataset[axis]) for axis in data["axes"]}}

    shape = " × ".join(f"{length} {axis}" for axis, length in data["axes"].items())
    parts: list[RenderableType] = [
        Text(plain_text(dataset.attrs["title"], 240), style="bold"),
        *(Text(lead + data[key]) for key, lead in (("edition", ""), ("compared_edition", "Against ")) if key in data),
        Text(f"{data['points']:,} points: {shape}\n"),
    ]

    def value(point: Mapping[str, Any], name: str) -> str:
        return "none" if point[name] is None else number(point[name], grouped=data["units"]["system"] == "US")

    if is_chart(dataset):
        many = len(data["axes"]) > 2  # then the columns that do not vary make room
        names = [axis for axis, length in data["axes"].items() if length > 1 or not many]
        if is_continuous(dataset):
            parts.append(Text(f"Over {setting(dataset, 'span', dataset['span'].item())}"))
            names = [axis for axis in names if axis != "span"]
        sizes = "weight", "weight_per_deck_area", "depth", "web_thickness", "stiffeners", "flange_butt_welds"
        names += [name for name in sizes if name in dataset]
        about = (dataset[name].attrs for name in names)
        units = [f"{one['share_of']}/n" if "share_of" in one else one["units"].strip("1") for one in about]
        short = _SHORT_NAMES if "weight_per_deck_area" in dataset else {}
        headings = (
            _HEADINGS.get(name, f"{short.get(name, name)}\n{unit}") for name, unit in zip(names, units, strict=True)
        )
        table = _table([*headings, "optimum\n"])
        for point in map(relabelled, data["girders"]):
            verdict = f"fails {point['governing']}" if point["weight"] is None else point["proven_optimal"]
            table.add_row(*(value(point, name) for name in names), verdict + "*" * _is_extrapolated(point))
        parts += [table, *[Text(f"* {EXTRAPOLATED}")] * bool(data.get("extrapolated"))]
    elif "feasible" in data:
        for key, heading in (("governing", "Sized, by governing check"), ("infeasible", "No girder, by cause")):
            if counts := ", ".join(f"{name} {count:,}" for name, count in data[key].items()):
                parts.append(Text(f"{heading}: {counts}"))
        if data["lightest"]:
            point = relabelled(data["lightest"])
            place = ", ".join(setting(dataset, axis, point[axis]) for axis in data["axes"])
            parts.append(Text(f"\nLightest, at {place}; {point['governing']} governs", style="bold"))
            labels = {name: label(dataset[name]) for name in _OF_LIGHTEST if name in dataset}
            width = max(24, *(len(text) + 2 for text in labels.values()))
            parts += [Text(f"  {text:<{width}}{value(point, name)}") for name, text in labels.items()]
            parts.append(Text('Sizes are continuous. For a girder of stock plates, use kind = "optimize".'))
    elif dataset.sizes["alpha"] <= 12 and dataset.sizes["beta"] * dataset.sizes["yield_stress"] <= 60:
        for steel, stress in enumerate(dataset["yield_stress"].values):
            table = _table(["β \\ α", *(f"{alpha:g}" for alpha in dataset["alpha"].values)])
            for beta, shear, area in shear_rows(dataset, steel):
                table.add_row(f"{beta:g}", *shear)
                if any(area):
                    table.add_row("%", *area, style="italic dim")
            heading = f"{label(dataset['allowable_shear'])} and stiffener area (% of web), "
            parts += [Text(heading + setting(dataset, "yield_stress", stress), style="bold"), table, Text()]
    return Group(*parts)
