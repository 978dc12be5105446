"""The figures: what they show, and that their text neither overlaps nor leaves the sheet."""

import io
import math
import warnings
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from matplotlib.image import imread
from matplotlib.text import Text
from report import samples

from pgstudy.design.problem import Stiffener
from pgstudy.design.results import Profile
from pgstudy.report.charts import history_figure, utilization_figure
from pgstudy.report.drawing import girder_figure
from pgstudy.report.figures import check_figures, optimum_figures, panel_figures
from pgstudy.report.style import png_bytes, unhinted
from pgstudy.units import SI, US


def drawn_text(figure):
    """Each text that reaches the canvas, with its box."""
    found, draw = {}, Text.draw

    def recording(text, renderer):
        if text.get_visible() and text.get_text():
            found[text] = text.get_window_extent(renderer).padded(-1)
        draw(text, renderer)

    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(action="error"), unhinted():
        patch.setattr(Text, "draw", recording)
        figure.canvas.draw()
    return [(text.get_text(), box) for text, box in found.items()]


def assert_legible(figure):
    texts = drawn_text(figure)
    assert texts
    assert [text for text, box in texts if not all(figure.bbox.contains(*corner) for corner in box.corners())] == []
    assert [(one, other) for (one, a), (other, b) in combinations(texts, 2) if a.overlaps(b)] == []
    return [text for text, _ in texts]


def with_stiffeners(positions):
    return samples.checked(samples.BRIDGE, replace(samples.GIRDER, stiffeners=tuple(map(Stiffener, positions))))[1]


def test_the_figures_of_a_check():
    figures = check_figures(*samples.passing())
    assert list(figures) == ["girder", "envelopes", "utilization", "web_deflection", "edge_stress"]
    texts = {stem: assert_legible(figure) for stem, figure in figures.items()}
    assert {"36", "84", "8 @ 120", "24 × 1 1/4 in", "Web 76 × 3/8 in"} <= set(texts["girder"])
    assert f"Top flange\nrange {samples.passing()[1].checks['web_fatigue'].demand:.3g} ksi" in texts["edge_stress"]


@pytest.mark.parametrize("sample", [samples.searched, samples.searched_steps, samples.infeasible])
def test_the_figures_of_a_search_with_an_awkward_title(sample):
    study, optimum = sample()
    figures = optimum_figures(replace(study, title=samples.HOSTILE), optimum)
    fronts = (f"front_{name}" for name in optimum.fronts)
    assert list(figures) == ["girder", "envelopes", "utilization", "search_history", *fronts]
    for figure in figures.values():
        assert any(text.startswith("$x^{2$ [/bold]") and "□□" in text for text in assert_legible(figure))


@pytest.mark.parametrize("units", [US, SI], ids=["US", "SI"])
@pytest.mark.parametrize("count", [0, 60])
def test_the_drawing_stays_legible(count, units):
    gaps = np.random.default_rng(1).choice([12.0, 18.0, 24.0], count)
    assert_legible(girder_figure(with_stiffeners(np.cumsum(gaps).tolist()), units))


@pytest.mark.parametrize(("length", "units"), [(50.0, US), (15.0, SI), (150.0, SI)])
def test_panel_figures(length, units):
    study, solution = samples.panel(length)
    for figure in panel_figures(replace(study, units=units), solution).values():
        assert_legible(figure)


def test_an_unloaded_panel_is_drawn():
    for figure in panel_figures(*samples.panel(sigma=0.0, tau=0.0)).values():
        assert_legible(figure)


def test_utilisation_is_drawn_in_the_output_units_and_an_infinite_one_at_the_top():
    check = samples.failing()[1]
    bending = next(line for line in utilization_figure(check, SI).axes[0].lines if "bending" in line.get_label())
    assert bending.get_xdata().max() == pytest.approx(24.0)
    assert bending.get_ydata().max() == pytest.approx(check.checks["bending"].utilization, rel=1e-2)
    check = replace(
        check,
        checks={"shear": replace(check.checks["shear"], utilization=math.inf)},
        profiles={"shear": Profile(np.array([0.0, 1.0]), np.array([np.inf, np.nan]))},
    )
    axes = utilization_figure(check, SI).axes[0]
    assert list(axes.lines[-1].get_ydata()) == [axes.get_ylim()[1]] * 2


@pytest.mark.parametrize("units", [US, SI], ids=["US", "SI"])
@pytest.mark.parametrize("sample", [samples.viaduct, samples.crane, samples.tabled])
def test_figures_along_the_girder_stay_legible(sample, units):
    study, check = sample()
    for figure in check_figures(replace(study, units=units), replace(check, breathing=None)).values():
        assert_legible(figure)


def test_the_elevation_names_plates_splices_and_spans():
    texts = assert_legible(girder_figure(samples.stepped()[1], US))
    assert {"24 × 1 in", "24 × 1 1/4 in, 50 ksi", "A", "A  24 × 1 1/4 in", "40", "6 flange butt welds"} <= set(texts)
    assert any("heaviest piece, at 20–30 ft" in text for text in texts)
    texts = assert_legible(girder_figure(samples.viaduct()[1], US))
    assert {"Span 2: 140 ft", "6 web splices", "Load with no stiffener"} <= set(texts)


def test_a_long_girder_is_drawn_a_few_spans_at_a_time():
    figures = check_figures(*samples.viaduct(7, "SI"))
    assert list(figures) == [stem + end for stem in ("girder", "envelopes", "utilization") for end in ("", "_2")]
    texts = {stem: assert_legible(figure) for stem, figure in figures.items()}
    labels = [text.partition(":")[0] for text in texts["girder"] + texts["girder_2"] if text.startswith("Span ")]
    assert labels == [f"Span {index}" for index in range(1, 8)]
    assert "Envelopes and resistances, spans 5 to 7 of 7" in texts["envelopes_2"]
    assert figures["utilization_2"].axes[0].get_xlim() == pytest.approx([485 * 0.3048, 860 * 0.3048])


def test_the_utilisation_shows_the_checks_of_wheels_and_welds():
    check = samples.crane()[1]
    lines = {
        line.get_label().split("  ")[0]: line for axes in utilization_figure(check, SI).axes for line in axes.lines
    }
    for name in ("web_bearing", "wheel_fatigue", "weld"):
        assert np.nanmax(lines[name.replace("_", " ")].get_ydata()) == pytest.approx(check.checks[name].utilization)


def test_the_history_of_a_stepped_search_is_in_its_objective():
    study, optimum = samples.searched_steps()
    axes = optimum_figures(study, optimum)["search_history"].axes[0]
    final = next(line for line in axes.lines if line.get_label().startswith("final"))
    assert final.get_ydata()[0] == pytest.approx(1000 * optimum.design.check.weight.total + 4 * 800)
    assert "charge" in axes.get_ylabel()


def test_a_png_file_holds_the_figures_pixels():
    figure = girder_figure(samples.stepped()[1], US)
    read = imread(io.BytesIO(png_bytes(figure)))
    assert np.array_equal((255 * read).round(), np.asarray(figure.canvas.buffer_rgba()))


def test_the_best_so_far_ignores_infeasible_trials():
    optimum = samples.searched()[1]
    best = next(line for line in history_figure(optimum, US).axes[0].lines if line.get_label() == "best so far")
    assert list(best.get_ydata()) == [52000.0] * 4 + [optimum.optuna_design.cost]
    assert_legible(history_figure(replace(optimum, history=()), US))
