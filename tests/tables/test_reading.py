"""Which rows and columns of a force table are taken, and what is refused. The span is 20 m."""

import numpy as np
import pytest
from exports import save
from openpyxl import Workbook
from pytest import approx

from pgstudy import InputError, parse_study
from pgstudy.units import SI

X = [0, 5, 10, 15, 20]
PLAIN = ["x (m)", "M (kNm)", "V (kN)"]
CSI = ["Station (m)", "M3 (kNm)", "V2 (kN)"]


def forces(load=60, stations=X, shear_sign=1):
    return [[x, load * x * (20 - x) / 2, shear_sign * load * (10 - x)] for x in stations]


def labelled(labels, rows):
    return [[*labels, *row] for row in rows]


@pytest.fixture
def read(tmp_path):
    def read(*cells, name="forces.csv", **keys):
        if cells:
            save(tmp_path / name, cells)
        data = {
            "kind": "optimize",
            "material": {"yield_stress": "355 MPa"},
            "span": {"length": "20 m"},
            "loads": [{"type": "envelope", "file": name, **keys}],
        }
        study = parse_study(data, folder=tmp_path)
        assert parse_study(study.resolved).problem == study.problem
        return study

    return read


def table(study):
    return study.problem.loading.loads[0]


def moments(study, column="moment_max"):
    return SI.convert(np.array(getattr(table(study), column)), "moment").tolist()


UNIFORM = approx([0, 2250, 3000, 2250, 0])
STOREYS = [
    ["Story", "Beam", "Unique Name", *CSI],
    *labelled(["L1", "B1", 11], forces(20, shear_sign=-1)),
    *labelled(["L2", "B1", 12], forces(60, shear_sign=-1)),
]


@pytest.mark.parametrize("member", ["L2/B1", "l2", 12, "12", ["L2 / B1"]])
def test_a_member_by_any_of_its_names(read, member):
    study = read(*STOREYS, member=member, name="forces.xlsx")
    assert moments(study) == UNIFORM and study.warnings == () and table(study).name.startswith("member ")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({}, 'several members: "L1/11", "L2/12"'),
        ({"member": "B1"}, "several members"),
        ({"member": "B9"}, 'no member "B9". Choose from "L1/11"'),
        ({"member": [12, "L2"]}, "same rows twice"),
        ({"member": []}, "list is empty"),
        ({"member": 12, "output_case": "ULS"}, "output_case is given, but no column"),
        ({"member": 12, "output_case": ["A", "B"]}, "load of its own"),
        ({"member": 12, "sheet": "Forces"}, "no sheets"),
        ({"member": 12, "columns": {"moment": "M33"}}, 'columns.moment: "M33" is no heading. Headings found: "Story"'),
        ({"member": 12, "columns": {"moments": "M3"}}, "Did you mean moment"),
        ({"member": 12, "units": {"force": "kip"}}, "is in kN, but units gives kip"),
        ({"member": 12, "units": {"force": "m"}}, "units.force"),
    ],
)
def test_a_choice_that_cannot_be_honoured_is_refused(read, keys, cause):
    with pytest.raises(InputError, match=cause):
        read(*STOREYS, **keys)


def test_members_end_to_end(read):
    left, right = forces(stations=[0, 4, 8]), [[x - 8, m, v] for x, m, v in forces(stations=[8, 14, 20])]
    cells = [["Frame", *PLAIN], *labelled([2], right), *labelled([1], left)]
    assert moments(read(*cells, member=[1, 2])) == approx([0, 1920, 2880, 2880, 2520, 0])
    with pytest.raises(InputError, match="left to right"):
        read(*cells, member=[2, 1])
    with pytest.raises(InputError, match=r"0 m to 8 m.*span of 20 m"):
        read(*cells, member=1)
    backwards = [[12 - x, m, -v] for x, m, v in reversed(right)]
    with pytest.raises(InputError, match="drawn in that direction"):
        read(cells[0], *labelled([1], left), *labelled([2], backwards), member=[1, 2])


def test_labels_that_only_follow_the_stations_do_not_split_a_table(read):
    elements = read(["Element", *PLAIN], *([f"#{n}", *row] for n, row in enumerate(forces(), 1)))
    assert moments(elements) == UNIFORM and "read as one girder" in elements.warnings[0]
    governing = read(["Combo", *PLAIN], *([case, *row] for case, row in zip("AABAA", forces(), strict=True)))
    assert moments(governing) == UNIFORM and "read as one envelope" in governing.warnings[0]


def test_a_row_is_not_lost_to_the_spelling_of_its_label(read):
    names = ["Fall ä", "Fall ä", "FALL Ä", "Fall a\u0308", "Fall ä"]
    rows = [[name, *row] for name, row in zip(names, forces(), strict=True)]
    assert moments(read(["Case", *PLAIN], *labelled(["other"], forces(20)), *rows, output_case="Fall ä")) == UNIFORM


def test_blank_labels_are_those_of_the_row_above(read):
    rows = [[case * (x == 0), x, m, v] for case, load in (("A", 20), ("B", 60)) for x, m, v in forces(load)]
    assert moments(read(["Case", *PLAIN], *rows, output_case="B")) == UNIFORM


@pytest.mark.parametrize("order", [lambda row: row[0], lambda row: row[1]], ids=["by case", "by station"])
def test_an_unknown_column_that_tells_rows_apart_is_named(read, order):
    cells = [["Lastfall", *PLAIN], *sorted(labelled(["G"], forces(20)) + labelled(["Q"], forces(60)), key=order)]
    with pytest.raises(InputError, match='"Lastfall" tells rows at the same stations apart: "G", "Q"'):
        read(*cells)
    for keys in ({}, {"columns": {"output_case": "Lastfall"}}):
        assert moments(read(*cells, output_case="Q", **keys)) == UNIFORM


@pytest.mark.parametrize(
    "rows",
    [
        sorted(forces(45) + forces(50)),
        sorted(forces(45, [0, 10, 20]) + forces(50, [0, 10, 20])),
        sorted(forces(45, [0, 20]) + forces(50, [0, 20])),
        sorted(forces(45) + forces(50) + forces(55)),
        [[0, 0, 0], [0, 0, 620], [10, 0, -310], [10, 3100, 310], [20, 0, -620], [20, 0, 0]],
        [[x, 31 * x * (20 - x), v] for x in X for v in (-31 * x, 31 * (20 - x))],
    ],
    ids=["two cases", "at three stations", "at two", "three cases", "Min and Max", "two shears"],
)
def test_repeated_stations_that_may_be_two_tables_are_refused(read, rows):
    with pytest.raises(InputError, match="need not be a jump"):
        read(PLAIN, *rows)


def test_cases_in_blocks_are_not_told_to_sort_themselves(read):
    with pytest.raises(InputError, match=r"x falls. If another case or member starts here"):
        read(PLAIN, *forces(45), *forces(50))


def test_a_moment_jumps_where_that_is_the_one_reading(read):
    couple = [[0, 0, 100], [5, 500, 100], [15, 1500, 100], [15, -500, 100], [20, 0, 100]]
    assert moments(read(PLAIN, *couple)) == approx([0, 500, 1500, -500, 0])
    grillage = [
        [x, m + 900 * (side == "After") * (x > 0), v, side] for x, m, v in forces() for side in ("Before", "After")
    ]
    assert moments(read([*PLAIN, "LocType"], *grillage[1:-1])) == approx([0, 2250, 3150, 3000, 3900, 2250, 3150, 0])
    with pytest.raises(InputError, match="need not be a jump"):
        read(PLAIN, *(row[:3] for row in grillage[1:-1]))


def test_left_and_right_girders_are_not_the_sides_of_a_station(read):
    rows = sorted(labelled(["left"], forces(45)) + labelled(["right"], forces(60)), key=lambda row: row[1])
    with pytest.raises(InputError, match="need not be a jump"):
        read(["Side", *PLAIN], *rows)


@pytest.mark.parametrize(
    ("heading", "labels", "warned"),
    [
        ("Step Type", ["Max", "Min"], False),
        ("Step Type", ["Max M3", "Min V2"], False),
        ("Load Case/Combo", ["ENV Max", "ENV Min"], False),
        ("", ["maximum", "minimum"], False),
        ("StepNum", [1, 2], True),
    ],
)
def test_steps_make_an_envelope(read, heading, labels, warned):
    study = read([heading, *PLAIN], *labelled(labels[:1], forces(60)), *labelled(labels[1:], forces(20)))
    assert (moments(study), moments(study, "moment_min")) == (UNIFORM, approx([0, 750, 1000, 750, 0]))
    assert len(study.warnings) == warned


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (labelled(["Max"], forces()), "both Max and Min"),
        (labelled(["Max"], forces()) + labelled(["Min"], forces(20, [0, 10, 20])), 'line 3: .* no row for "Min"'),
        (labelled(["Mode 1"], forces()), "mode shapes"),
    ],
)
def test_half_an_envelope_is_refused(read, rows, cause):
    with pytest.raises(InputError, match=cause):
        read(["StepType", *PLAIN], *rows)


@pytest.mark.parametrize(
    ("heading", "slight", "large"),
    [("P (kN)", 50, 1500), ("M2 (kNm)", 20, 200), ("T (kNm)", 20, 200), ("V3 (kN)", 9, 200)],
)
def test_forces_out_of_the_plane_are_never_dropped_in_silence(read, heading, slight, large):
    def with_force(size, **keys):
        return read([*CSI, heading], *([*row, size] for row in forces(shear_sign=-1)), **keys)

    assert with_force(1e-9).warnings == ()
    assert f'"{heading}" reaches {slight}' in with_force(slight).warnings[0]
    with pytest.raises(InputError, match="only bending and shear in the web's plane"):
        with_force(large)
    assert f"reaches {large}" in with_force(large, columns={"moment": "M3", "shear": "V2"}).warnings[0]


def test_an_unknown_force_is_refused_until_the_columns_are_named(read):
    cells = [["x", "M", "V", "Mlive"], ["m", "kNm", "kN", "kNm"], *([*row, 1] for row in forces())]
    with pytest.raises(InputError, match='"Mlive" is not known'):
        read(*cells)
    assert '"Mlive"' in read(*cells, columns={"moment": "M", "shear": "V"}).warnings[0]


def test_unknown_headings_are_listed(read):
    with pytest.raises(InputError, match=r'Headings found: "Ort", "Biegung", "Quer".*columns = '):
        read(["Ort", "Biegung", "Quer"], *forces())
    keys = {"columns": {"x": "ort", "moment": "Biegung", "shear": "Quer"}, "units": {"length": "m", "force": "kN"}}
    assert moments(read(**keys)) == UNIFORM


def test_a_workbook_with_several_tables_needs_its_sheet(read, tmp_path):
    book = Workbook()
    for title, load in (("Dead", 20), ("Live", 60)):
        sheet = book.create_sheet(title)
        for row in [PLAIN, *forces(load)]:
            sheet.append(row)
    book["Dead"]["B4"] = "#REF!"
    book.save(tmp_path / "model.xlsx")
    assert moments(read(name="model.xlsx", sheet="live")) == UNIFORM
    for keys, cause in [
        ({}, 'several sheets .*"Dead", "Live"'),
        ({"sheet": "Snow"}, 'Choose from "Sheet", "Dead"'),
        ({"sheet": "Dead"}, "row 4, column moment"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(name="model.xlsx", **keys)
    (tmp_path / "model.xlsx").write_bytes((tmp_path / "model.xlsx").read_bytes()[:2000])
    with pytest.raises(InputError, match=r"not an .xlsx workbook that can be read"):
        read(name="model.xlsx")


ROBOT = ["Bar/Point/Case", "FZ (kN)", "MY (kNm)"]


def test_robots_points(read):
    points = ["origin (1)", "auto x=5,00", "auto x=10,00", "user x=15,00", "end (2)"]
    rows = [[f"3/ {point}/ 4 (C)", v, m] for point, (_, m, v) in zip(points, forces(), strict=True)]
    assert moments(read(["Bar/Point (m)/Case", *ROBOT[1:]], *rows, output_case=4)) == UNIFORM
    assert moments(read(output_case="4 (C)")) == UNIFORM
    with pytest.raises(InputError, match="by node, with no positions"):
        read(["Bar/Node/Case", *ROBOT[1:]], *rows)


def test_shares_of_a_bar_that_is_not_the_span_are_refused(read):
    rows = [[f"3/ {x / 20}/ 1", 0.75 * v, 0.75**2 * m] for x, m, v in forces()]
    with pytest.raises(InputError, match="about 15 m long, not of the span of 20 m"):
        read(ROBOT, *rows)


def test_pynites_signs_for_an_upward_load_are_not_guessed(read):
    with pytest.raises(InputError, match="upward load"):
        read(["x (m)", "Mz (kNm)", "Fy (kN)"], *forces(shear_sign=-1))


@pytest.mark.parametrize("sign", [1, -1])
def test_fixed_ends_leave_the_sign_open(read, sign):
    with pytest.raises(InputError, match="sagging = "):
        read(PLAIN, *([x, sign * (m - 2000), v] for x, m, v in forces(stations=range(21))))


def test_stations_at_the_faces_of_fixed_ends_keep_their_end_moments(read):
    study = read(PLAIN, *([x, m - 900, v] for x, m, v in forces(stations=np.linspace(0.3, 19.7, 9).tolist())))
    assert moments(study)[:: len(table(study).x) - 1] == approx([-900, -900], rel=1e-4)


def test_a_shorter_span_is_not_taken_for_an_end_offset(read):
    with pytest.raises(InputError, match=r"0 m to 19 m.*span of 20 m"):
        read(PLAIN, *([0.95 * x, 0.95**2 * m, 0.95 * v] for x, m, v in forces()))


def test_distances_along_a_whole_bridge(read):
    study = read(PLAIN, *([x + 35, m, v] for x, m, v in forces()))
    assert table(study).x == approx(table(read(PLAIN, *forces())).x) and "measured from 35 m" in study.warnings[0]


@pytest.mark.parametrize(
    ("headings", "small"), [(["M (kN cm)", "V (kN)"], "moments"), (["M (kNm)", "V (N)"], "shears")]
)
def test_a_slip_of_a_unit_is_taken_on_the_safe_side(read, headings, small):
    study, right = read(["x (m)", *headings], *forces()), table(read(PLAIN, *forces())).shape
    assert f"{small} are too small" in study.warnings[0]
    assert (table(study).shape.moments, table(study).shape.shears) == (approx(right.moments), approx(right.shears))


def test_a_table_above_another_is_not_dropped(read):
    envelope = [
        ["x (m)", "Mmax (kNm)", "Mmin (kNm)", "Vmax (kN)", "Vmin (kN)"],
        *([x, m, m, v, v] for x, m, v in forces()),
    ]
    with pytest.raises(InputError, match="line 9: a second table starts here"):
        read(["Dead"], PLAIN, *forces(), ["Live"], *envelope)
    assert "above the header in line 3" in read(["b", "t", "n"], [1400, 10, 2], PLAIN, *forces()).warnings[0]


def test_the_sheet_that_is_read_is_named_where_another_may_hold_forces(read, tmp_path):
    book = Workbook()
    for title, header in (("Dead", PLAIN), ("Live", ["x (m)", "M_LL", "V_LL"])):
        sheet = book.create_sheet(title)
        for row in [header, *forces()]:
            sheet.append(row)
    book.save(tmp_path / "model.xlsx")
    assert '"Dead" is read, and not "Live"' in read(name="model.xlsx").warnings[0]


@pytest.mark.parametrize("rows", [[[0, 0, 600]], [[5, 0, 600], [5, 10, 0]]])
def test_one_station_is_no_table(read, rows):
    with pytest.raises(InputError, match="at one place"):
        read(PLAIN, *rows)


@pytest.mark.parametrize(
    "rows",
    [
        [[0, 0, 250], [5, 1125, 200], [5, 1125, 0], [20, 0, 150]],
        [[0, 0, 50], [15, 750, 50], [15, -250, 50], [20, 0, 50]],
        [[0, 2000, 600], [5, 2000, 600], [5, 3000, 300], [15, 3000, 300], [15, 2000, 600], [20, 2000, 600]],
    ],
    ids=["magnitudes", "a couple", "design values"],
)
def test_jumps_between_single_ends(read, rows):
    assert moments(read(PLAIN, *rows)) == approx([row[1] for row in rows])


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Label", ["support", "a", "a", "b", "b", "support"]),
        ("Step", [0, 1, 2, 3, 4, 5]),
        ("Loc", list("ABBCCD")),
        ("Face", ["", "L", "R", "L", "R", ""]),
    ],
)
def test_columns_that_tell_no_tables_apart_do_no_harm(read, heading, cells):
    rows = [[0, 0, 100], [5, 500, 100], [5, 500, 0], [15, 500, 0], [15, 500, -100], [20, 0, -100]]
    assert table(read([*PLAIN, heading], *([*row, cell] for row, cell in zip(rows, cells, strict=True)))) == table(
        read(PLAIN, *rows)
    )


def test_stations_measured_from_a_face(read):
    study = read(PLAIN, *([x - 0.3, m, v] for x, m, v in forces(stations=np.linspace(0.3, 19.7, 9).tolist())))
    assert SI.convert(np.array(table(study).shear_max), "force")[[0, -1]] == approx([600, -600], rel=1e-5)
    assert moments(study)[0] == moments(study)[-1] == 0


def test_point_loads_between_rows_are_no_slip_of_a_unit(read):
    """300 kN at each fifth point: every interval's moment rises 1.2 times as an even load's would."""
    assert read(PLAIN, [0, 0, 600], [5, 2700, 300], [10, 3600, 0], [15, 2700, -300], [20, 0, -600]).warnings == ()
