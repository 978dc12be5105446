"""Symbols in figures and reports have real subscripts, names read as words, and users' text stays as it was typed."""

import re
import zipfile
from dataclasses import replace
from html import unescape

import pytest
from examples import ROOT, study
from matplotlib.text import Text
from report import samples, test_bridges, test_eurocode

import pgstudy
from pgstudy.report.calculation import calculation_report
from pgstudy.report.codes import codes_chart
from pgstudy.report.design_chart import design_chart
from pgstudy.report.figures import check_figures, optimum_figures, panel_figures
from pgstudy.report.notation import typeset
from pgstudy.sweep.grid import AXES

TITLE = r"Bay_2 at $5 or $6 \alpha F_y"
POINT = {"alpha": [1.0], "beta": [150.0]}
EVERY_AXIS = {
    "alpha": [1, 3],
    "beta": [150, 300],
    "area_ratio": [1, 2],
    "yield_stress": ["36 ksi", "50 ksi"],
    "flange_slenderness": [8, 9],
    "flange_ratio": [1, 1.2],
    "unbraced_length": ["10 ft", "20 ft"],
}


def texts(figure):
    return [text for text in figure.findobj(Text) if text.get_visible() and text.get_text()]


def as_read(figure):
    """With each subscript in brackets, as A[w]."""
    symbol = r"\$\\rm (.)_\{?(\w+)\}?\$"
    return [re.sub(symbol, r"\1[\2]", t.get_text()) if t.get_parse_math() else t.get_text() for t in texts(figure)]


def assert_set(figure, title=TITLE):
    assert len(texts(figure)) > 2
    assert [text for text in as_read(figure) if set(text) & set("_$\\") and text != title] == []
    if title == TITLE:
        assert [text.get_parse_math() for text in texts(figure) if text.get_text() == TITLE] == [False]


def sweep(data):
    return pgstudy.design_space(data | {"title": TITLE}).compute(scheduler="synchronous")


@pytest.fixture(scope="module")
def space():
    return sweep(study("sweep", grid=EVERY_AXIS))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("b_f/2t_f = 8", r"$\rm b_f$/2$\rm t_f$ = 8"),
        ("Utilisation of web_shear_fatigue", "Utilisation of web shear fatigue"),
        ("σ_cr at $1", r"$\rm σ_{cr}$ at \$1"),
    ],
)
def test_text_for_matplotlib(text, expected):
    assert typeset(text) == expected


def test_a_maps_headings_axes_colour_bar_subtitle_and_legend(space):
    assert {
        "A[w]/A[f] = 2, F[y] = 50 ksi",
        "Weight; lightest girder over b[f]/2t[f], A[top]/A[bot], L[b]",
        "infeasible: web slenderness",
    } <= set(as_read(pgstudy.plot(space)))
    found = as_read(pgstudy.plot(space, "stiffener_area_ratio", "yield_stress", "area_ratio", facets=[]))
    assert {"Yield stress F[y] (ksi)", "Area ratio A[w]/A[f]", "Stiffener area needed over web area A[s]/A[w]"} <= set(
        found
    )
    assert space.area_ratio.long_name == "Area ratio A_w/A_f"


def test_the_map_of_every_variable_and_along_every_axis(space):
    for value in space.data_vars:
        assert_set(pgstudy.plot(space, value, facets=[]))
    for axis in AXES.keys() & set(space.dims):
        assert_set(pgstudy.plot(space, x=axis, facets=[]))


def test_subscripts_reach_an_svg_file(space, tmp_path):
    """Matplotlib draws letters as outlines there, and names each by its font and its index or code."""
    pgstudy.plot(space.assign_attrs(title="Plain"), facets=["yield_stress"], output=tmp_path / "set.svg")
    pgstudy.plot(space.assign_attrs(title="Plain"), facets=["yield_stress"], output=tmp_path / "set.pdf")
    heading = (tmp_path / "set.svg").read_text("utf-8").split(r"<!-- $\rm F_y$ = 36 ksi -->")[1]
    letters = re.findall("<use [^>]*>", heading.split("</g>")[0])
    assert len(letters) == len("Fy = 36 ksi") and "scale(0.7)" in letters[1] and "scale" not in letters[0]


def test_codes_side_by_side_and_grades_by_name():
    grid = POINT | {"area_ratio": [1, 2], "grade": ["S460N", "S275"]}
    compared = sweep(study("four-codes", ["fatigue", "material"], grid=grid, compare=["basler", "aisc360-lrfd"]))
    assert_set(codes_chart(compared))
    assert "Nominal yield stress F[y] (MPa)" in as_read(codes_chart(compared))
    assert {"S275", "S460N"} <= set(as_read(pgstudy.plot(compared, x="alpha", y="beta", facets=["yield_stress"])))
    assert any("; S460N" in text for text in as_read(pgstudy.plot(compared, at={"yield_stress": "460 MPa"})))


@pytest.mark.parametrize("name", ["sweep", "chart"])
def test_stores_of_the_first_release(tmp_path, name):
    with zipfile.ZipFile(ROOT / f"tests/released/format-1/{name}.zip") as archive:
        archive.extractall(tmp_path)
    dataset = pgstudy.open_results(next(tmp_path.rglob("results.zarr"))).compute().assign_attrs(title=TITLE)
    figures = [pgstudy.plot(dataset), pgstudy.plot(dataset, "governing")]
    for figure in figures + ([design_chart(dataset, x="yield_stress")] if name == "chart" else []):
        assert_set(figure)
        assert any("F[y]" in text for text in as_read(figure))


def eurocode_road():
    return test_eurocode.road().study, test_eurocode.road().details


CHECKS = [samples.passing, samples.failing, samples.crane, samples.stepped, samples.tabled, samples.viaduct]
CHECKS += [eurocode_road, test_bridges.two_spans, test_bridges.everything, test_bridges.neither]


@pytest.mark.parametrize(
    ("sample", "draw"),
    [
        *((one, check_figures) for one in CHECKS),
        (samples.searched, optimum_figures),
        (samples.searched_steps, optimum_figures),
        (samples.panel, panel_figures),
    ],
)
def test_the_figures_and_the_report_of_a_girder(sample, draw):
    given, result = sample()
    given = replace(given, title=TITLE)
    for stem, figure in draw(given, result).items():
        is_of_girders_panel = draw is not panel_figures and stem in ("web_deflection", "edge_stress", "deflected_panel")
        assert_set(figure, "" if is_of_girders_panel else TITLE)
    if draw is not panel_figures:
        page = unescape(re.sub("<style>.*?</style>|<[^>]*>", " ", calculation_report(given, result, {}), flags=re.S))
        assert page.count(TITLE) == 2
        assert re.findall(r".{0,30}(?<![a-z])[^\W\d_]′?_\w.{0,10}", page.replace(TITLE, "")) == []
