"""Weissberg, "Effects of Dynamic Loads on Plate Girder Panels" (1968): its frequencies and web deflections."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pgstudy import web
from pgstudy.errors import InputError
from pgstudy.mechanics.dynamics import dynamic_load_factor, natural_frequency
from pgstudy.validation.files import read_table
from pgstudy.validation.rows import Erratum, Row, compare

PAPER = "Weissberg 1968"

FITTED_ALPHA = 1.2
FITTED_STRESS = 19.5
"""F10's α and σ/σ_E. Both are fitted to Table 2, since the available scan lacks the girder's drawing."""

_ELASTIC_MODULUS = 30_000.0  # ksi
_CYCLES_PER_MINUTE = 250.0
_SPANS = {"F6": (372.0, 11_660.0, 3.5), "F10": (390.0, 23_400.0, 5.35)}
"""Span (in), I (in⁴) and weight (kip), from Eq. 13 and 14."""
_PRINTED = {"F6": ("270", "1.025", "1.009"), "F10": ("290", "1.020", "1.008")}
"""ω, the printed load factor, and what that should be."""


def printed_deflections(girder: str) -> dict[str, np.ndarray]:
    """The columns of Table 1 ("F6") or Table 2 ("F10"), in thousandths of an inch, each indexed [row, column].

    The first row is next to the compression flange.
    """
    if girder not in _SPANS:
        raise InputError(f"Weissberg has no girder {girder!r}: choose one of {', '.join(_SPANS)}")
    lines = [line for line in read_table("weissberg-tables-1-2.csv") if line["girder"] == girder]
    shape = int(lines[-1]["row"]), int(lines[-1]["column"])
    return {name: np.array([int(line[name]) for line in lines]).reshape(shape) for name in list(lines[0])[3:]}


def added_deflections(girder: str, alpha: float, stress: float, stiffener_edges: str = "fixed") -> np.ndarray:
    """Eq. 8 to 10 on the thesis's own mesh, under σ = `stress`·σ_E, laid out like `printed_deflections`."""
    initial = printed_deflections(girder)["initial"]
    down, across = initial.shape
    # In linear theory the answer depends on α and σ/σ_E alone, so any depth and thickness will do.
    panel = web.Panel(60.0, 60.0 * alpha, 0.25, stiffener_edges=stiffener_edges)
    x, y = np.meshgrid(np.linspace(0, panel.length, across + 2)[1:-1], np.linspace(panel.depth, 0, down + 2)[1:-1])
    solution = web.solve_panel(
        panel,
        web.PanelLoad(stress * panel.euler_stress, 0.0),
        theory="linear",
        imperfection=web.MeasuredShape(x.ravel(), y.ravel(), initial.ravel() / 1000),
        mesh=(across + 1, down + 1),
    )
    return 1000 * solution.added_max[-2:0:-1, 1:-1]


def rows() -> Iterator[Row]:
    yield from _dynamics(f"{PAPER}, Eq. 13 to 17")
    source, printed = f"{PAPER}, Table 2 (α and σ fitted)", printed_deflections("F10")
    published, measured = (printed[f"total_{column}"] - printed["initial"] for column in ("fixed", "measured"))
    for (row, column), computed in np.ndenumerate(added_deflections("F10", FITTED_ALPHA, FITTED_STRESS)):
        item = f"F10 ({row + 1},{column + 1}) W_f − W_o"
        judged = compare(source, item, str(published[row, column]), computed, "0.001 in", tolerance=1.0)
        yield replace(judged, measured=float(measured[row, column]))


def _dynamics(source: str) -> Iterator[Row]:
    load_frequency = 2 * np.pi * _CYCLES_PER_MINUTE / 60
    hertz = Erratum("26.2", "250 cycles a minute is 4.17 Hz, which is 26.2 rad/s.")
    yield compare(source, "Ω", "4.17", load_frequency, "rad/s", hertz)
    for name, (span, inertia, weight) in _SPANS.items():
        omega, factor, expected = _PRINTED[name]
        frequency = natural_frequency(span, _ELASTIC_MODULUS * inertia, weight / span)
        yield compare(source, f"{name} ω", omega, frequency, "rad/s")
        erratum = Erratum(expected, f"Eq. 15 with Ω = 26.2 rad/s is 1/(1 − (26.2/{omega})²).")
        computed = dynamic_load_factor(load_frequency / frequency)
        # A share of the whole factor would pass no amplification at all, so the last digit is the tolerance.
        yield compare(source, f"{name} load factor", factor, computed, erratum=erratum, tolerance=0.001)
