"""What the page is told of a grid's axes and variables. In labels, `_` starts a subscript."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from pgstudy.design.check import ORDER
from pgstudy.errors import InputError
from pgstudy.report.explorer.packing import Form, form_of, pack_array
from pgstudy.report.labels import SYMBOLS, in_span_units, setting
from pgstudy.report.notation import in_words
from pgstudy.sweep.slices import flags, is_chart, is_of_girder, is_weight_ratio
from pgstudy.sweep.space import PERMITTED
from pgstudy.units import tidy

_UTILISATION = "utilization_"
_OF_SECTION = ("depth", "web_thickness", "flange_width", "flange_thickness")
_OF_SWEEP = ("stiffener_width", "stiffener_thickness", "end_panel_length")
_OF_CHART = ("bottom_flange_width", "bottom_flange_thickness")
_FIRST = ("weight", "weight_per_deck_area", "cost", "governing", "depth", "allowable_shear", "allowable_bending")


def require_whole(dataset: xr.Dataset) -> None:
    """Refuse a dataset that has lost a variable on which the others lean."""
    needed = {"weight", "governing", *_OF_SECTION} if dataset.data_vars.keys() - PERMITTED.keys() else set()
    needed |= {*_OF_CHART} if is_chart(dataset) else {"excluded_by", *_OF_SWEEP * bool(needed)}
    for name in map(str, dataset.data_vars):
        needed.update(girder[key] for girder in _belonging(dataset, name)["needs"] for key in ("weight", "cause"))
    if lacking := sorted(needed - set(dataset.data_vars)):
        raise InputError(f"the explorer needs the whole dataset, and this one lacks {', '.join(lacking)}")


def form(variable: xr.DataArray) -> Form:
    return form_of(str(variable.name), bool(flags(variable)), variable.dtype == np.float32)


def weights(dataset: xr.Dataset) -> list[str]:
    """Under the study's rules, then under any that they are compared with."""
    compared = sorted(str(name) for name in dataset.data_vars if str(name).startswith("compared_weight"))
    return ["weight"] * ("weight" in dataset) + compared


def axes(dataset: xr.Dataset, stored: Mapping[str, int]) -> list[dict[str, Any]]:
    """`stored` holds the number of values on each before any thinning."""
    dataset = in_span_units(dataset.coords.to_dataset())
    return [_axis(dataset, name, length) for name, length in stored.items()]


def _axis(dataset: xr.Dataset, name: str, stored: int) -> dict[str, Any]:
    attributes, values = dataset[name].attrs, dataset[name].values.tolist()
    return {
        "name": name,
        "label": attributes["long_name"],
        "symbol": SYMBOLS[name],
        "unit": attributes["units"].strip("1"),
        "values": [tidy(value) for value in values],
        "stored": stored,
        "prefix": f"{attributes['share_of']}/" if "share_of" in attributes else "",
        "zero": "continuous" if name == "unbraced_length" else "",
        "fixed": setting(dataset, name, values[0]) if stored == 1 else "",
    }


def variables(dataset: xr.Dataset) -> list[dict[str, Any]]:
    """In the order of the page's menu."""
    first = [*_FIRST, *(_UTILISATION + check for check in ORDER)]
    rank = {name: place for place, name in enumerate(first)}
    names = sorted(map(str, dataset.data_vars), key=lambda name: (rank.get(name, len(rank)), name))
    return [_variable(dataset, name) for name in names]


def _variable(dataset: xr.Dataset, name: str) -> dict[str, Any]:
    variable = dataset[name]
    check = in_words(name.removeprefix(_UTILISATION)) if name.startswith(_UTILISATION) else ""
    return {
        "name": name,
        "label": f"Utilisation of {check}" if check else variable.attrs["long_name"],
        "check": check,
        "unit": variable.attrs["units"].strip("1"),
        "axes": list(variable.dims),
        "flags": [in_words(flag) for flag in flags(variable)],
        "form": form(variable),
        "packed": pack_array(variable.values, form(variable)),
        "centre": 1 if is_weight_ratio(name) else None,
        **_belonging(dataset, name),
    }


def _belonging(dataset: xr.Dataset, name: str) -> Mapping[str, Any]:
    """Its "group" in the menu, and the girders that it "needs": each one's weight, and the cause if there is none."""
    if not is_of_girder(dataset, name):
        return {"group": "permitted", "needs": []}
    own = {"weight": "weight", "cause": "governing"}
    if theirs := re.fullmatch("(?:compared_weight|compared_governing|weight_ratio)(.*)", name):
        other = {"weight": f"compared_weight{theirs[1]}", "cause": f"compared_governing{theirs[1]}"}
        if other["weight"] in dataset:
            other["rules"] = dataset[other["weight"]].attrs["long_name"].split()[-1]
        return {"group": "compared", "needs": [own, other] if is_weight_ratio(name) else [other]}
    return {"group": "utilisation" if name.startswith(_UTILISATION) else "girder", "needs": [own]}
