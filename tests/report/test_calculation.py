"""The calculation report, and the files that go with it."""

import base64
import gc
from dataclasses import replace
from functools import partial
from html.parser import HTMLParser

import pytest
from examples import study as example
from report import samples

import pgstudy
from pgstudy.mechanics.loads import Envelope, Loading
from pgstudy.report.calculation import calculation_report, plate_list
from pgstudy.report.files import render_files
from pgstudy.rules.welds import Weld
from pgstudy.units import SI


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.ids, self.text = set(), [], set(), ""
        self.feed(html)
        self.text = " ".join(self.text.split())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]
        self.ids |= {value for name, value in attrs if name == "id"}
        self.text += " " * (tag in ("td", "th"))

    def handle_data(self, data):
        self.text += data


def text_of(study, result):
    return Page(calculation_report(study, result, {})).text


@pytest.mark.parametrize("sample", [samples.passing, samples.searched, partial(samples.viaduct, 7, "SI")])
def test_the_report_holds_every_figure_and_needs_no_other_file(sample):
    files = render_files(*sample())
    html = files.pop("report.html").decode()
    page = Page(html)
    embedded = [base64.b64decode(link.partition(",")[2]) for link in page.links if link.startswith("data:image/png")]
    assert sorted(embedded) == sorted(files.values())
    assert all(image.startswith(b"\x89PNG") for image in embedded)
    assert {link[1:] for link in page.links if not link.startswith("data:")} <= page.ids
    assert not {"script", "link"} & page.tags
    assert "url(" not in html


def test_a_panel_has_figures_and_no_report():
    assert list(render_files(*samples.panel())) == ["web_deflection.png", "edge_stress.png"]
    assert gc.isenabled()


def test_the_contents_of_a_passing_check():
    study, check = samples.passing()
    text = text_of(study, replace(check, warnings=("Near resonance.",), reference={"M_y": (9.0, "moment", "yield")}))
    expected = [
        "PASSES",
        "study and preliminary design",
        "Uniform, 1.5 kip/ft",
        "β = b/t = 76 in / 0.375 in = 202.7",
        "Web breathing",
        "Near resonance.",
        "My 9 kip·in yield",
        check.assumptions[0],
        *check.not_checked.values(),
        *(result.clause.source for result in check.checks.values()),
    ]
    assert [part for part in expected if part not in text] == []
    assert "FAILS" not in text


def test_a_failing_girder_in_si_units():
    text = text_of(*samples.failing())
    assert "PASSES" not in text
    assert "> δmax = 40 mm" in text
    assert "at 2 Hz, with 2% damping" in text
    assert "ksi" not in text.replace("18 ksi", "")
    assert "NO FEASIBLE GIRDER" in text_of(*samples.infeasible())


def test_the_plate_list_adds_up():
    check = samples.failing()[1]
    *rows, total = plate_list(check, SI).rows
    assert rows[0][:5] == ["Web", "1", "1500 × 8 mm", "24000 mm", "2261 kg"]  # 0.288 m³ at 7849 kg/m³
    assert int(total[1]) == 3 + 2 * (8 + 3)
    assert sum(int(row[4].split()[0]) for row in rows) == pytest.approx(int(total[4].split()[0]), abs=len(rows) / 2)


def test_a_continuous_girder_with_steps():
    text = text_of(*samples.viaduct())
    expected = [
        "Spans 110 + 140 + 125 ft, continuous",
        "Uniform from 20 ft to 60 ft, 0.24 kip/ft",
        "20 kip, bearing on 6 in with no stiffener",
        "spaced at 14 + 14 ft, or up to 14 + 30 ft",
        "Web 1 60 × 1/2 in 660 in 5,615 lb 50 ksi 27.5–82.5 ft",  # 11.46 ft³ at 490 lb/ft³
        "20 × 1 3/4 in, 70 ksi",
        "Unfactored reactions (kip)",
        "Camber at tenth points (in)",
    ]
    assert [part for part in expected if part not in text] == []


def test_rails_welds_and_steps_among_the_inputs():
    study, check = samples.crane()
    material = replace(check.problem.material, tensile_strength=65.0)
    problem = replace(check.problem, material=material, weld=Weld(10 * samples.MM, electrode=80.0))
    text = text_of(study, replace(check, problem=problem))
    assert "a rail 95 mm high, with a foot of 200 mm and I = 8.56×10⁶ mm⁴" in text
    assert "fillets of 10 mm, with FEXX = 551.6 MPa" in text
    assert "Fu = 448.2 MPa" in text
    text = text_of(*samples.searched_steps())
    assert "at most 2 in each flange and span, on a grid of 12 in" in text
    assert "Field splices at 30, 70 ft Shortest plate 10 ft Charge for a butt weld 800 lb" in text


@pytest.mark.parametrize("case", ["total", "factored"])
def test_a_table_that_cannot_be_split_is_said_to_be_so(case):
    text = text_of(*samples.tabled(case))
    assert "The tables cannot be split into dead and live load" in text
    assert "Camber at tenth points" not in text


def test_an_envelope_is_listed():
    table = Envelope((0.0, 600.0, 1200.0), (0.0, 43210.0, 0.0), (150.0, 0.0, -150.0), case="total")
    problem = replace(samples.BRIDGE, loading=Loading(1200.0, (table,), 240.0, self_weight=False))
    assert "50 43,210 0" in text_of(*samples.checked(problem, samples.GIRDER))


def test_users_text_stays_text():
    study, optimum = samples.searched()
    optimum = replace(optimum, design=replace(optimum.design, grade="<iframe>S_355"))
    page = Page(calculation_report(replace(study, title=samples.HOSTILE, warnings=("<object>",)), optimum, {}))
    assert not {"script", "iframe", "object"} & page.tags
    assert "<script>alert(1)</script> {{ 7*7 }}" in page.text
    assert "<iframe>S_355" in page.text
    assert "\x1b" not in page.text


def test_an_aisc_report_explains_its_own_symbols_and_lists_no_stress_that_it_does_not_use():
    result = pgstudy.run(example("check", ["fatigue"], rules="aisc360-lrfd"))
    text = text_of(result.study, result.details)
    assert "The web's depth is h," in text and "residual stress σ" not in text
    assert "residual stress σ" in text_of(*samples.passing())
