"""What a finished sweep or design chart shows: its JSON data, its summary and its files."""

import csv
import io
from collections.abc import Mapping
from typing import Any

import dask
import dask.array
import numpy as np
import xarray as xr
from rich import box
from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from pgstudy.report.codes import codes_chart, weights_by_code
from pgstudy.report.design_chart import design_chart
from pgstudy.report.heatmap import EXTRAPOLATED, for_several_maps, heatmap, in_span_units, is_continuous, label, setting
from pgstudy.report.numbers import number, plain_text
from pgstudy.report.style import png_bytes
from pgstudy.rules import RULE_SETS
from pgstudy.search.edges import SIZE_KEYS
from pgstudy.sweep.slices import dimensions, flags, is_of_girder, is_weight_ratio
from pgstudy.units import SYSTEMS, tidy

_MAPS = ("weight", "governing", "depth", "web_deflection", "weight_ratio", "allowable_shear", "allowable_bending")
_MAPS_OF_BRIDGE = ("weight_per_deck_area",)
_MAPS_WITHOUT_LOADS = ("ultimate_shear_ratio", "stiffener_area_ratio")
_OF_LIGHTEST = ("weight", "weight_per_deck_area", "depth", *SIZE_KEYS[1:])
_HEADINGS = {"flange_butt_welds": "butt\nwelds"}
_SHORT_NAMES = {"yield_stress": "F_y", "weight_per_deck_area": "per deck", "web_thickness": "web"}
"""For the table of a bridge, which has one more column."""
_EXTRAPOLATED = (
    "The distribution factors are extrapolated at {:,} of {:,} points, where the girder's K_g or the bridge is outside "
    'their range. The figures mark those girders, and so does the variable "extrapolated".'
)
_TABLE_CELLS = 5000
"""The designers' table of allowable shear is written for grids with no more values of α, β and F_y than this."""


def is_chart(dataset: xr.Dataset) -> bool:
    return "proven_optimal" in dataset


def _point(dataset: xr.Dataset, index: Mapping[Any, Any]) -> dict[str, Any]:
    """A point's coordinates and girder, as plain data."""
    names = [name for name, one in dataset.data_vars.items() if one.dims == dataset["weight"].dims]
    point = dataset[[name for name in names if not str(name).startswith("utilization")]].isel(index).compute()
    return {
        str(name): flags(one)[int(one)] if flags(one) else tidy(float(one)) if np.isfinite(one) else None
        for name, one in [*point.coords.items(), *point.data_vars.items()]
    }


def grid_data(dataset: xr.Dataset) -> dict[str, Any]:
    """The size of the grid and, where it has girders, how many pass, what governs them, and the lightest."""
    units = SYSTEMS[dataset.attrs["unit_system"]]
    data: dict[str, Any] = {
        "units": {"system": units.name} | {name: units.label(name) for name in dimensions(dataset)},
        "axes": {axis: dataset.sizes[axis] for axis in dataset.attrs["axes"].split()},
        "points": int(np.prod(list(dataset.sizes.values()))),
        "variables": sorted(map(str, dataset.data_vars)),
    }
    study = dataset.attrs.get("study", {})
    for key, name in (("edition", "rules"), ("compared_edition", "compare")):
        titles = [RULE_SETS[one].title for one in np.atleast_1d(study.get(name, "")) if one in RULE_SETS]
        data |= {key: "; ".join(titles)} if titles else {}
    if "weight" not in dataset:
        return data
    weight, names = dataset["weight"], flags(dataset["governing"])
    codes = dataset["governing"].data + len(names) * weight.isnull().data
    counts, lightest = dask.compute(
        dask.array.histogram(codes, bins=np.arange(2 * len(names) + 1))[0], weight.fillna(np.inf).data.argmin()
    )
    for key, row in zip(("governing", "infeasible"), counts.reshape(2, -1), strict=True):
        data[key] = {names[flag]: int(row[flag]) for flag in np.argsort(-row, kind="stable") if row[flag]}
    data["feasible"] = sum(data["governing"].values())
    if "extrapolated" in dataset:
        data["extrapolated"] = count = int(dataset["extrapolated"].sum())
        data["warnings"] = [_EXTRAPOLATED.format(count, data["points"])] * bool(count)
    if is_chart(dataset):
        chart = dataset.compute()
        data["girders"] = [_point(chart, dict(zip(weight.dims, at, strict=True))) for at in np.ndindex(weight.shape)]
    else:
        index = dict(zip(weight.dims, np.unravel_index(lightest, weight.shape), strict=True))
        data["lightest"] = _point(dataset, index) if data["feasible"] else None
    return data


def grid_files(dataset: xr.Dataset) -> dict[str, bytes]:
    if is_chart(dataset):
        return {"chart.png": png_bytes(design_chart(dataset))}
    sized = "weight" in dataset
    names = [name for name in (*_MAPS, *(_MAPS_OF_BRIDGE if sized else _MAPS_WITHOUT_LOADS)) if name in dataset]
    names += [str(name) for name in dataset.data_vars if is_weight_ratio(name) and name not in names]
    girders = for_several_maps(dataset, names) if sized else dataset
    files = {
        f"{name}.png": png_bytes(heatmap(girders if is_of_girder(dataset, name) else dataset, name)) for name in names
    }
    if sized and sum(length > 1 for length in dataset.sizes.values()) > 2:
        files["weight_minimum.png"] = png_bytes(heatmap(girders, "weight", facets=()))
    if len(weights_by_code(dataset)) > 2:
        files["codes.png"] = png_bytes(codes_chart(dataset))
    if not sized and dataset["allowable_shear"].size <= _TABLE_CELLS:
        files["shear_table.csv"] = _shear_csv(dataset)
    return files


def _shear_rows(dataset: xr.Dataset, steel: int) -> list[tuple[float, list[str], list[str]]]:
    """For each β: the allowable shear and the stiffener area in per cent against α, blank where not permitted."""
    table = dataset[["allowable_shear", "stiffener_area_ratio", "excluded_by"]].isel(yield_stress=steel)
    if "area_ratio" in table.dims:  # small flanges can lower the shear, so the table is for the smallest
        table = table.isel(area_ratio=-1)
    (table,) = xr.broadcast(table.compute())
    shear, area, excluded = (one.transpose("beta", "alpha").values for one in table.data_vars.values())

    def cells(values: np.ndarray, blank: np.ndarray) -> list[str]:
        return ["" if hidden else f"{value:.1f}" for value, hidden in zip(values, blank, strict=True)]

    return [
        (beta, cells(shear[row], excluded[row]), cells(100 * area[row], (excluded[row] > 0) | (area[row] == 0)))
        for row, beta in enumerate(dataset["beta"].values)
    ]


def _shear_csv(dataset: xr.Dataset) -> bytes:
    text, unit = io.StringIO(), dataset["allowable_shear"].attrs["units"]
    writer = csv.writer(text)
    writer.writerow([f"yield_stress ({unit})", "beta", "quantity", *(f"alpha={a:g}" for a in dataset["alpha"].values)])
    for steel, stress in enumerate(dataset["yield_stress"].values):
        for beta, shear, area in _shear_rows(dataset, steel):
            writer.writerow([f"{stress:g}", f"{beta:g}", f"allowable shear ({unit})", *shear])
            writer.writerow([f"{stress:g}", f"{beta:g}", "stiffener area (% of web)", *area])
    return text.getvalue().encode()


def _table(header: list[str]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, padding=(0, 0, 0, 1), show_edge=False)
    for name in header:
        table.add_column(Text(name), justify="right", overflow="fold")
    return table


def _is_extrapolated(point: Mapping[str, Any]) -> bool:
    return point.get("extrapolated") == "extrapolated"


def grid_summary(dataset: xr.Dataset, data: Mapping[str, Any]) -> RenderableType:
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
            for beta, shear, area in _shear_rows(dataset, steel):
                table.add_row(f"{beta:g}", *shear)
                if any(area):
                    table.add_row("%", *area, style="italic dim")
            heading = f"{label(dataset['allowable_shear'])} and stiffener area (% of web), "
            parts += [Text(heading + setting(dataset, "yield_stress", stress), style="bold"), table, Text()]
    return Group(*parts)
