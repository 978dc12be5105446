"""The axes and variables of a stored grid in words, for its summary and its figures."""

import json
from typing import Any

import numpy as np

from pgstudy.report.numbers import number
from pgstudy.rules import RULE_SETS
from pgstudy.study.grades import Grades
from pgstudy.sweep.plain import AnyArray, AnyGrid, GridT
from pgstudy.units import SYSTEMS, tidy

_LISTED_SPANS = 4
SYMBOLS = {
    "alpha": "α",
    "beta": "β",
    "area_ratio": "A_w/A_f",
    "yield_stress": "F_y",
    "flange_slenderness": "b_f/2t_f",
    "flange_ratio": "A_top/A_bot",
    "span": "L",
    "unbraced_length": "L_b",
    "live_factor": "live load factor",
    "web_deflection": "limit on w₁",
    "imperfection": "w₀",
}


def label(variable: AnyArray) -> str:
    unit = variable.attrs["units"]
    return variable.attrs["long_name"] + ("" if unit == "1" else f" ({unit})")


def in_span_units(dataset: GridT) -> GridT:
    """With spans and unbraced lengths in feet or metres, as people say them."""
    units = SYSTEMS[dataset.attrs["unit_system"]]

    def converted(lengths: np.ndarray) -> np.ndarray:
        return units.convert(lengths / units.convert(1.0, "length"), "span")

    for axis in ("span", "unbraced_length"):
        if axis in dataset.coords:
            attributes = dataset[axis].attrs | {"units": units.label("span")}
            if "spans" in attributes:
                attributes["spans"] = converted(np.array(attributes["spans"]))
            dataset = dataset.assign_coords({axis: (axis, converted(dataset[axis].values), attributes)})
    return dataset


def stored_study(dataset: AnyGrid) -> dict[str, Any]:
    study = dataset.attrs.get("study", {})
    return json.loads(study) if isinstance(study, str) else study  # as a NetCDF export holds it


def for_figures(dataset: GridT) -> GridT:
    """In span units, and with the names of any "grades" by their nominal stresses, which thick plates do not reach."""
    study, units = stored_study(dataset), SYSTEMS[dataset.attrs["unit_system"]]
    tables = (study.get(name, {}) for name in ("grid", "chart", "material"))
    given = next((table["grade"] for table in tables if "grade" in table), None)
    if given and "yield_stress" in dataset.coords:
        known, axis = Grades.of(*RULE_SETS.values()), dataset["yield_stress"]
        names = {tidy(units.convert(known.stress_of(name), "stress")): name for name in np.atleast_1d(given).tolist()}
        attributes = axis.attrs | {"long_name": "Nominal yield stress F_y", "grades": names}
        dataset = dataset.assign_coords({"yield_stress": ("yield_stress", axis.values, attributes)})
    return in_span_units(dataset)


def is_continuous(dataset: AnyGrid) -> bool:
    """Whether its span axis is the one length of a girder over several spans."""
    return "span" in dataset.coords and "spans" in dataset["span"].attrs


def _spans(length: AnyArray, total: float) -> str:
    spans, unit = length.attrs["spans"], length.attrs["units"]
    if len(spans) > _LISTED_SPANS:
        return f"{len(spans)} continuous spans, {number(total, 5, grouped=False)} {unit} in all"
    return f"continuous spans of {' + '.join(number(span, 5, grouped=False) for span in spans)} {unit}"


def setting(dataset: AnyGrid, axis: str, value: float) -> str:
    """As "F_y = 50 ksi"."""
    if axis == "unbraced_length" and value == 0:
        return "braced continuously"
    if axis == "span" and is_continuous(dataset):
        return _spans(dataset[axis], value)
    if grade := dataset[axis].attrs.get("grades", {}).get(value):
        return grade
    if whole := dataset[axis].attrs.get("share_of"):
        return f"{SYMBOLS[axis]} = {whole}/{number(value, 5, grouped=False)}"
    return f"{SYMBOLS[axis]} = {number(value, 5, grouped=False)} {dataset[axis].attrs['units'].strip('1')}".strip()
