"""The files of a finished sweep or design chart: its figures and its table."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from pgstudy.crew import ALONE, Crew, Task, results
from pgstudy.folder import EXPLORER
from pgstudy.report.grid_data import grid_data as grid_data
from pgstudy.report.grid_summary import grid_summary as grid_summary
from pgstudy.report.heatmap import for_several_maps, map_of
from pgstudy.report.maps import Map
from pgstudy.report.shear_table import shear_csv
from pgstudy.sweep.plain import GridT, PlainGrid
from pgstudy.sweep.slices import is_chart as is_chart
from pgstudy.sweep.slices import is_of_girder, is_weight_ratio

if TYPE_CHECKING:
    import xarray as xr

Maps = dict[str, Task[bytes]]
"""The PNG of each map, by its file's name."""

_MAPS = ("weight", "governing", "depth", "web_deflection", "weight_ratio", "allowable_shear", "allowable_bending")
_MAPS_OF_BRIDGE = ("weight_per_deck_area",)
_MAPS_WITHOUT_LOADS = ("ultimate_shear_ratio", "stiffener_area_ratio")
_TABLE_CELLS = 5000
"""The designers' table of allowable shear is written for grids with no more values of α, β and F_y than this."""
_FIRST_MAPS, _SECONDS_FOR_REST = 2, 1.0
"""Helpers that are past the first maps get so long for the rest. This process would take as long over its first."""


def begin_maps(grid: GridT, crew: Crew = ALONE) -> Maps:
    """The helpers draw each map while the next is worked out."""
    return {f"{stem}.png": crew.submit(shown.png) for stem, shown in _maps(grid)}


def grid_files(dataset: "xr.Dataset", maps: Maps | None = None) -> dict[str, bytes]:
    """The figures, the explorer and the tables, by their names. The `maps` may have been begun already."""
    from pgstudy.report.explorer import explorer_html

    maps = begin_maps(dataset) if maps is None else maps
    files = {EXPLORER: explorer_html(dataset)} | _charts(dataset) | grid_tables(dataset)
    tasks = list(maps.values())
    if any(task.is_taken for task in tasks[_FIRST_MAPS:]):
        tasks[-1].wait(_SECONDS_FOR_REST)
    return dict(zip(maps, results(tasks), strict=True)) | files


def grid_tables(dataset: "xr.Dataset") -> dict[str, bytes]:
    has_table = "weight" not in dataset and dataset["allowable_shear"].size <= _TABLE_CELLS
    return {"shear_table.csv": shear_csv(dataset)} if has_table else {}


def _maps(dataset: GridT) -> Iterator[tuple[str, Map]]:
    if is_chart(dataset):
        return
    sized: bool = "weight" in dataset
    names = [name for name in (*_MAPS, *(_MAPS_OF_BRIDGE if sized else _MAPS_WITHOUT_LOADS)) if name in dataset]
    names += [str(name) for name in dataset.data_vars if is_weight_ratio(name) and name not in names]
    girders = for_several_maps(dataset, names) if sized and not isinstance(dataset, PlainGrid) else dataset
    for name in names:
        yield name, map_of(girders if is_of_girder(dataset, name) else dataset, name)
    if sized and sum(length > 1 for length in dataset.sizes.values()) > 2:
        yield "weight_minimum", map_of(girders, "weight", facets=())


def _charts(dataset: "xr.Dataset") -> dict[str, bytes]:
    """These are drawn here, where the dataset is. A process that draws none is spared matplotlib."""
    if not is_chart(dataset) and sum(map(is_weight_ratio, dataset.data_vars)) < 2:
        return {}
    from pgstudy.report.codes import codes_chart
    from pgstudy.report.design_chart import design_chart
    from pgstudy.report.style import rendered

    name, draw = ("chart.png", design_chart) if is_chart(dataset) else ("codes.png", codes_chart)
    return {name: rendered(partial(draw, dataset))}
