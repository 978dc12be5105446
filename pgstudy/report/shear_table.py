"""The designers' table of allowable shear and stiffener area, against α and β."""

import csv
import io
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    import xarray as xr


def shear_rows(dataset: "xr.Dataset", steel: int) -> list[tuple[float, list[str], list[str]]]:
    """For each β: the allowable shear and the stiffener area in per cent against α, blank where not permitted."""
    table = dataset[["allowable_shear", "stiffener_area_ratio", "excluded_by"]].isel(yield_stress=steel)
    if "area_ratio" in table.dims:  # small flanges can lower the shear, so the table is for the smallest
        table = table.isel(area_ratio=-1)
    shear, area, excluded = table.compute().to_dataarray().transpose("variable", "beta", "alpha").values

    def cells(values: np.ndarray, blank: np.ndarray) -> list[str]:
        return ["" if hidden else f"{value:.1f}" for value, hidden in zip(values, blank, strict=True)]

    return [
        (beta, cells(shear[row], excluded[row]), cells(100 * area[row], (excluded[row] > 0) | (area[row] == 0)))
        for row, beta in enumerate(dataset["beta"].values)
    ]


def shear_csv(dataset: "xr.Dataset") -> bytes:
    text, unit = io.StringIO(), dataset["allowable_shear"].attrs["units"]
    writer = csv.writer(text)
    writer.writerow([f"yield_stress ({unit})", "beta", "quantity", *(f"alpha={a:g}" for a in dataset["alpha"].values)])
    for steel, stress in enumerate(dataset["yield_stress"].values):
        for beta, shear, area in shear_rows(dataset, steel):
            writer.writerow([f"{stress:g}", f"{beta:g}", f"allowable shear ({unit})", *shear])
            writer.writerow([f"{stress:g}", f"{beta:g}", "stiffener area (% of web)", *area])
    return text.getvalue().encode()
