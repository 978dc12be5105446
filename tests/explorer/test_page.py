"""The page in a browser. What it shows is held against the store, and its studies are run."""

import tomllib
import zipfile
from functools import cache

import numpy as np
import pytest
from commands import command
from examples import ROOT, strict_json, study
from explorer.browser import LAPTOP, PHONE, Explorer, assert_reads, launched

import pgstudy
from pgstudy.design.check import check_girder
from pgstudy.report.explorer import page

TITLE = '</script><img src=x onerror="document.title=1"> <b>F_y</b> $x ${y} \\ "é" %{z} <!--'
GRID = {"alpha": [0.5, 0.8, 1.2, 2, 3], "beta": [100, 150, 200, 260, 340], "area_ratio": [0.5, 1, 2]}
DEAD = {"name": TITLE, "case": "dead", "type": "uniform", "value": "1.2 kip/ft"}
LIVE = {"case": "live", "type": "uniform", "value": "1.5 kip/ft"}
FEW = {"alpha": [0.7, 1.4], "beta": [110, 150], "area_ratio": [1.5]}
STOCK = {
    "web_depth": ["50 in", "60 in"],
    "web_thickness": ["5/16 in", "3/8 in"],
    "flange_width": ["14 in", "18 in"],
    "flange_thickness": ["5/8 in", "1 in", "1 1/4 in"],
    "trials": 2,
}
BY_PLACE = (
    *("shear", "end_panel", "panel_aspect", "interaction", "construction", "web_breathing", "web_shear_fatigue"),
    "detail_fatigue",
)
"""The map has these wherever a panel could stand, so a real girder's may be less."""


def sweep(name, without=(), grid=(), **changes):
    data = study(name, [*without, "search"], **changes)
    return data | {"kind": "sweep", "grid": data.get("grid", {}) | FEW | dict(grid)}


@cache
def small():
    data = study("sweep", ["fatigue"], title=TITLE, grid=GRID, loads=[DEAD, LIVE])
    return pgstudy.design_space(data).compute()


@pytest.fixture(scope="module")
def browser():
    with launched() as browser:
        yield browser


@pytest.fixture(scope="module")
def laptop(browser):
    """A new window costs more than most tests do."""
    return Explorer(browser, LAPTOP)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    """The browser compiles plotly.js once for each address, so all pages share one."""
    return tmp_path_factory.mktemp("explorer") / "page.html"


@pytest.fixture
def explore(laptop, file):
    """Opens the page of a dataset, a study's data or a results folder. None may raise an error or use the network."""
    windows = {laptop}
    laptop.faults.clear()

    def open_page(source, window=laptop):
        source = pgstudy.design_space(source).compute() if isinstance(source, dict) else source
        dataset = source if hasattr(source, "data_vars") else pgstudy.open_results(source).compute()
        windows.add(window)
        return window.open(pgstudy.explore(source, file), dataset)

    yield open_page
    assert [fault for window in windows for fault in window.faults] == []


def lightest(weight):
    return {axis: int(index) for axis, index in weight.argmin(...).items()}


def checked(explorer):
    """The study on the page, its check, and its weight in the store's unit with and without bearing stiffeners."""
    parsed = pgstudy.parse_study(tomllib.loads(explorer.study()))
    check = check_girder(parsed.problem, parsed.girder)
    assert parsed.kind == "check" and check.failing == []
    weights = np.array([check.weight.total, check.weight.total - check.weight.bearing_stiffeners])
    return parsed, check, *parsed.units.convert(weights, "weight")


def assert_checks_as_mapped(explorer, **at):
    """A sweep weighs L/a stiffeners, and a real girder has a whole number of them: hence the 2.5%."""
    explorer.choose(**at)
    explorer.assert_shows(point := explorer.dataset.isel(at).squeeze())
    parsed, check, _, weight = checked(explorer)
    assert weight == pytest.approx(float(point.weight), rel=0.025)
    assert parsed.units.convert(parsed.girder.section.depth, "length") == pytest.approx(float(point.depth), rel=5e-5)
    mapped = {name[12:]: float(point[name]) for name in point if name.startswith("utilization")}
    # A check leaves out what does not apply, such as the Eurocode's flange_proportions where it is no hybrid.
    assert mapped["bending"] and {name for name in mapped if mapped[name]} <= {*check.checks, "flange_proportions"}
    for name in mapped.keys() & check.checks.keys():
        if name in BY_PLACE:
            assert check.checks[name].utilization <= mapped[name] + 1e-3, name
        elif "stiffener" not in name:
            assert check.checks[name].utilization == pytest.approx(mapped[name], abs=3e-4), name
    return parsed


def assert_is_the_charts_girder(explorer, **at):
    explorer.choose(**at)
    explorer.assert_shows(point := explorer.dataset.isel(at).squeeze())
    parsed, check, weight, _ = checked(explorer)
    assert weight == pytest.approx(float(point.weight), rel=1e-9)
    assert len(parsed.girder.stiffeners) == point.stiffeners
    shown = explorer.named("name")
    for name, result in check.checks.items():
        assert float(shown[f"utilization_{name}"]) == pytest.approx(result.utilization, abs=5.01e-4)
    return parsed


@pytest.mark.slow
def test_the_menus_and_sliders_show_the_stores_slices(explore):
    explorer, data = explore(small()), small()
    best = lightest(data.weight)
    explorer.assert_shows(data.isel(best))
    explorer.slide(area_ratio=1, yield_stress=0)
    here = data.isel(area_ratio=1, yield_stress=0)
    assert explorer.text("#setting-yield_stress") == "36 ksi"
    np.testing.assert_array_equal(explorer.cells(), here.weight.T)
    explorer.hover(alpha=2, beta=1)
    explorer.assert_shows(here.isel(alpha=2, beta=1))
    explorer.page.mouse.move(1, 1)
    explorer.page.wait_for_selector(f"#card[data-cell='{best['alpha']} {best['beta']}']")
    assert set(explorer.page.eval_on_selector_all("#value option", "all => all.map(one => one.value)")) == set(data)
    for name in ("depth", "utilization_shear", "governing", "allowable_shear"):
        explorer.page.select_option("#value", name)
        expected = here[name].where(here.weight.notnull()).transpose("beta", "alpha")
        np.testing.assert_allclose(explorer.cells(), expected, rtol=1e-4)
        explorer.hover(alpha=1, beta=2)
        assert_reads(explorer.text("#reading"), here[name].isel(alpha=1, beta=2))
        explorer.hover(alpha=0, beta=0)

    explorer.page.select_option("#value", "weight")
    explorer.click(alpha=1, beta=1)
    explorer.page.select_option("#y", "area_ratio")
    np.testing.assert_array_equal(explorer.cells(), data.weight.isel(beta=1, yield_stress=0).T)
    explorer.page.select_option("#x", "area_ratio")
    assert explorer.axes == ["area_ratio", "alpha"] and not explorer.page.is_visible("#at-alpha")
    np.testing.assert_array_equal(explorer.cells(), data.weight.isel(beta=1, yield_stress=0))

    def scale():
        return explorer.page.evaluate("['zmin', 'zmax'].map(end => document.getElementById('map').data[0][end])")

    assert scale()[0] == data.weight.isel(beta=1, yield_stress=0).min()
    explorer.page.check("#one-scale")
    assert scale()[0] == data.weight.min()
    explorer.page.select_option("#y", "")
    np.testing.assert_array_equal(explorer.cells()[0], data.weight.isel(alpha=1, beta=1, yield_stress=0))
    explorer.page.click("#lightest")
    explorer.assert_shows(data.isel(best))


@pytest.mark.slow
def test_lightest_over_an_axis_gives_that_girder_and_infeasible_cells_their_cause(explore):
    explorer, data = explore(small()), small()
    explorer.slide(yield_stress=1)
    explorer.page.check("#over-area_ratio")
    np.testing.assert_array_equal(explorer.cells(), data.weight.isel(yield_stress=1).min("area_ratio").T)
    # By Basler's rules, β is at most 243 at 50 ksi, and α at most (260/β)².
    assert explorer.texts("#legend li")[:2] == ["infeasible: panel aspect", "infeasible: web slenderness"]
    assert explorer.texts("#map .annotation-text") == ["panel aspect", "web slenderness"]
    for at, cause in (({"alpha": 4, "beta": 2}, "panel aspect"), ({"alpha": 0, "beta": 3}, "web slenderness")):
        explorer.click(**at)
        assert explorer.text("#reading") == f"infeasible: {cause}" and cause in explorer.text("#verdict")
        explorer.assert_shows(data.isel(yield_stress=1, area_ratio=0, **at))
        assert explorer.study() == "" and explorer.page.is_disabled("#save")
    explorer.page.check("#over-yield_stress")
    np.testing.assert_array_equal(explorer.cells(), data.weight.min(["area_ratio", "yield_stress"]).T)
    explorer.page.select_option("#value", "depth")
    for at in ({"alpha": 0, "beta": 3}, {"alpha": 3, "beta": 0}):
        explorer.hover(**at)
        explorer.assert_shows(point := data.isel(at).isel(lightest(data.weight.isel(at))))
        assert_reads(explorer.text("#reading"), point.depth)
    explorer.slide(area_ratio=0)
    assert not explorer.page.is_checked("#over-area_ratio")


@pytest.mark.slow
def test_a_study_is_copied_and_saved_and_runs_and_the_users_text_stays_text(explore, tmp_path):
    explorer = explore(small())
    assert explorer.page.title() == explorer.text("h1") == TITLE and not explorer.texts("h1 *, img")
    assert explorer.texts("#slider-area_ratio sub") == ["w", "f"] and not explorer.texts(".modebar-btn")
    explorer.choose(alpha=1, beta=1, area_ratio=1, yield_stress=0)
    explorer.page.focus("#map")
    for key in ("ArrowRight", "ArrowDown", "ArrowDown"):
        explorer.page.keyboard.press(key)
    explorer.assert_shows(point := small().isel(alpha=2, beta=0, area_ratio=1, yield_stress=0))
    explorer.page.click("#copy")
    explorer.page.wait_for_selector("#copy:text-is('Copied')")
    assert explorer.page.evaluate("navigator.clipboard.readText()").splitlines() == explorer.study().splitlines()
    with explorer.page.expect_download() as saving:
        explorer.page.click("#save")
    saving.value.save_as(saved := tmp_path / saving.value.suggested_filename)
    assert saved.read_text("utf-8") == explorer.study() and f"pgstudy run {saved.name}" in explorer.study()
    done = command("run", saved, "--out", tmp_path / "out", "--json", "--no-figures")
    result = strict_json(done.stdout)
    assert (done.returncode, result["title"], result["study"]["loads"][0]["name"]) == (0, TITLE, TITLE)
    assert result["checks"]["bending"]["utilization"] == pytest.approx(float(point.utilization_bending), abs=3e-4)


@pytest.mark.slow
def test_a_drag_zooms_and_a_double_click_goes_back(explore):
    explorer = explore(small())
    mouse, across = explorer.page.mouse, "document.getElementById('map').layout.xaxis.range"
    start, end = explorer.pixel({"alpha": 1, "beta": 0}), explorer.pixel({"alpha": 3, "beta": 2})
    mouse.move(*start)
    mouse.down()
    mouse.move(*end, steps=3)
    mouse.up()
    explorer.page.wait_for_function(f"() => {across}[1] < 3")
    explorer.slide(area_ratio=0)
    assert explorer.page.evaluate(across) == pytest.approx([0.8, 2], abs=0.02)
    mouse.dblclick(*end)
    explorer.page.wait_for_function(f"() => {across}[1] === 3.5")


@pytest.mark.slow
def test_on_a_phone_a_tap_chooses_and_nothing_is_wider_than_the_screen(explore, browser):
    explorer = explore(small(), Explorer(browser, PHONE))
    explorer.slide(area_ratio=2, yield_stress=0)
    explorer.tap(alpha=3, beta=1)
    explorer.assert_shows(small().isel(alpha=3, beta=1, area_ratio=2, yield_stress=0))
    assert explorer.page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]


SWEEPS = {
    "axes that change the problem": sweep(
        "sweep",
        ["fatigue"],
        {"span": ["60 ft", "30 m"], "unbraced_length": ["continuous", "15 ft"], "live_factor": [0.5, 1.5]}
        | {"flange_ratio": [0.7, 1], "flange_slenderness": [6, 9], "weld": "full penetration"},
        loads=[DEAD, LIVE | {"factor": 0.8}, LIVE | {"type": "point", "value": "80 kip", "position": "23 ft"}],
    ),
    "continuous": sweep("continuous", ["fatigue"], loads=[DEAD, LIVE], material={"yield_stress": "50 ksi"}),
    "bridge": sweep(
        "bridge-sweep", grid={"flange_ratio": [0.7], "span": ["150 ft", "200 ft"], "live_factor": [1, 1.3]}
    ),
    "grades": sweep("four-codes", ["compare"], {"grade": ["S275", "S460 N"]}, fatigue={"solver": False}),
    "a grade that only the compared rules know": sweep("four-codes", ["fatigue"], rules="basler", compare="en1993"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", SWEEPS)
def test_the_study_of_a_sweeps_point_checks_as_it_is_mapped(explore, verdicts_only, name):
    explorer = explore(SWEEPS[name])
    sizes = explorer.dataset.sizes
    for at in (dict.fromkeys(sizes, 0), {axis: length - 1 for axis, length in sizes.items()}):
        assert_checks_as_mapped(explorer, **at)


@pytest.mark.slow
def test_other_rules_have_their_own_weights_and_causes(explore, verdicts_only):
    changes = {"compare": ["basler", "aisc360-lrfd"], "fatigue": {"solver": False}}
    explorer = explore(sweep("four-codes", grid={"alpha": [0.7, 2.5], "beta": [110, 190]}, **changes))
    assert_checks_as_mapped(explorer, alpha=1, beta=1)
    assert {"compared_weight", "weight_ratio_aisc360_lrfd"} <= set(explorer.named("name"))
    for name in ("compared_weight", "weight_ratio_aisc360_lrfd", "weight_ratio"):
        explorer.page.select_option("#value", name)
        np.testing.assert_allclose(explorer.cells(), explorer.dataset[name].squeeze().T, rtol=1e-6)
    assert explorer.text("#reading") == "infeasible under basler: panel aspect"


@pytest.mark.slow
def test_a_sweep_without_loads_shows_what_the_rules_permit(explore):
    explorer = explore(study("shear-table"))
    data = explorer.dataset
    explorer.page.check("#over-yield_stress")
    permitted = data.allowable_shear.where(data.excluded_by == 0)
    np.testing.assert_allclose(explorer.cells(), permitted.min("yield_stress").squeeze().T, rtol=1e-6)
    explorer.slide(yield_stress=1)
    explorer.hover(alpha=5, beta=7)
    explorer.assert_shows(data.isel(alpha=5, beta=7, yield_stress=1).squeeze())
    assert set(explorer.named("name")) == set(data) - {"excluded_by"} and not explorer.page.is_visible("#study")
    explorer.hover(alpha=11, beta=7)
    assert explorer.text("#reading") == "infeasible: panel aspect"


@pytest.mark.slow
def test_a_grid_with_no_girder_or_of_one_point_still_opens(explore):
    explorer = explore(small().isel(beta=[4]))
    assert explorer.texts("#legend li") == ["infeasible: web slenderness"] and not explorer.page.is_visible("#lightest")
    point = small().isel(alpha=1, beta=1, area_ratio=1, yield_stress=1)
    explorer = explore(point)
    explorer.assert_shows(point)
    assert tomllib.loads(explorer.study())["material"]["yield_stress"] == "50 ksi"


@pytest.mark.slow
def test_a_thinned_grid_fits_says_so_and_opens_at_its_lightest_girder(explore, monkeypatch, file):
    data = pgstudy.design_space(study("sweep", ["fatigue"], grid={"yield_stress": ["36 ksi"]})).compute()
    most = len(page.explorer_html(small())) + 60_000
    monkeypatch.setattr(page, "MOST_BYTES", most)
    explorer = explore(data)
    assert file.stat().st_size <= most
    rows, columns = explorer.cells().shape
    assert f"{columns} of 51 values of α, {rows} of 61 values of β" in explorer.text("#notes")
    assert "over the kept points" in explorer.text("#notes")
    for index in (None, *range(4)):
        here = data if index is None else data.isel(area_ratio=index)
        explorer.slide(**{} if index is None else {"area_ratio": index})
        assert np.nanmin(explorer.cells()) == here.weight.min()


@pytest.mark.slow
def test_a_chart_gives_its_own_girder_with_steps_and_a_chosen_steel(explore, verdicts_only, tmp_path):
    grades = [{"yield_stress": "36 ksi", "price": "1 /lb"}, {"yield_stress": "50 ksi", "price": "1.1 /lb"}]
    search = STOCK | {"flange_steps": 2, "splice_weight": "10 lb", "grades": grades, "objective": "cost"}
    data = study("span-chart", ["chart"], search=search) | {"chart": {"span": ["70 ft", "200 ft"]}}
    pgstudy.run(data, tmp_path / "out", workers=1, figures=False)
    explorer = explore(tmp_path / "out")
    parsed = assert_is_the_charts_girder(explorer, span=0)
    assert parsed.girder.steps and parsed.problem.material.yield_stress == explorer.dataset.steel[0] == 50
    explorer.click(span=1)
    assert explorer.text("#reading").startswith("infeasible: ") and explorer.study() == ""


@pytest.mark.slow
def test_a_charts_study_has_its_table_of_forces_and_its_limits_on_the_web(explore, verdicts_only, tmp_path):
    rows = "".join(f"{x},{x * (40 - x) * 1.5},{3 * (20 - x)}\n" for x in range(0, 41, 4))
    (tmp_path / "forces.csv").write_text(f"x (ft),M (kip-ft),V (kip)\n{rows}", encoding="utf-8")
    search = {key: sizes[:1] for key, sizes in STOCK.items() if key != "trials"} | {"trials": 1}
    data = study("web-limits", ["limits"], span={"length": "40 ft", "unbraced_length": "continuous"}, search=search)
    data["loads"] = [DEAD, {"type": "envelope", "case": "live", "file": "forces.csv"}]
    data |= {"chart": {"web_deflection": ["b/200", "b/300"], "imperfection": [300]}, "fatigue": {"solver": False}}
    pgstudy.run(pgstudy.parse_study(data, folder=tmp_path), tmp_path / "out", workers=1, figures=False)
    (tmp_path / "forces.csv").unlink()
    problem = assert_is_the_charts_girder(explore(tmp_path / "out"), web_deflection=1).problem
    assert (problem.web_deflection_limit.value, problem.fatigue.imperfection) == (300, 300)


def released(name, folder):
    with zipfile.ZipFile(ROOT / f"tests/released/format-1/{name}.zip") as archive:
        archive.extractall(folder)
    return folder / "out"


@pytest.mark.slow
def test_a_released_sweep_is_explored_and_says_what_a_check_may_find(explore, verdicts_only, tmp_path):
    explorer = explore(released("sweep", tmp_path))
    explorer.choose(alpha=2, beta=0, yield_stress=0)
    explorer.assert_shows(point := explorer.dataset.isel(alpha=2, beta=0, yield_stress=0).squeeze())
    assert checked(explorer)[3] == pytest.approx(float(point.weight), rel=0.025)
    comment = " ".join(line[2:] for line in explorer.study().splitlines() if line.startswith("#"))
    assert explorer.text("#study-note") in comment
    assert "web fatigue from the response surface" in comment and "corrected since" in comment


@pytest.mark.slow
def test_a_released_charts_girder_is_found_again_or_said_to_differ(explore, verdicts_only, tmp_path):
    dataset = pgstudy.open_results(released("chart", tmp_path)).compute()
    dataset.weight[0] *= 0.99
    explorer = explore(dataset)
    assert_is_the_charts_girder(explorer, span=1)
    assert "found again" in explorer.text("#study-note")
    explorer.click(span=0)
    assert "NOT quite the girder" in explorer.text("#study-note") and "# This is NOT" in explorer.study()
    assert not explorer.texts("#utilisations tr")
