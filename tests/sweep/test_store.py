"""The store's record of finished blocks, and damage to a store, finished or not."""

import json
import shutil
from pathlib import Path

import pytest
import xarray as xr
from commands import assert_one_line, command, stop_at
from examples import study, write
from windows import text_mode, with_crlf

import pgstudy
from pgstudy.report import grids

TINY = study("sweep", ["span", "loads", "limits", "fatigue"], grid={"alpha": [0.5, 1, 2], "beta": [100, 150, 200]})
TINY["grid"] |= {"area_ratio": [1.0], "yield_stress": ["33 ksi", "36 ksi", "42 ksi", "50 ksi"]}
DAMAGE = {
    "lost": lambda file: file.unlink(),
    "emptied": lambda file: file.write_bytes(b""),
    "cut short": lambda file: file.write_bytes(file.read_bytes()[:-9]),
    "one bit": lambda file: file.write_bytes((old := file.read_bytes())[:-9] + bytes([old[-9] ^ 1]) + old[-8:]),
}


@pytest.fixture(scope="module", autouse=True)
def one_thread_and_no_figures():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(grids, "grid_files", lambda *arguments: {})
        patch.setattr(grids, "begin_maps", lambda *arguments: {})
        patch.setattr("pgstudy.runs.cores", lambda: 1)
        patch.setattr("pgstudy.sweep.execute.CPU_COUNT", 1)
        yield


@pytest.fixture(scope="module")
def expected():
    return pgstudy.design_space(TINY).compute()


@pytest.fixture(scope="module")
def stores(tmp_path_factory, one_thread_and_no_figures):
    """Of four blocks, one for each steel. The unfinished one has three."""
    folder = tmp_path_factory.mktemp("stores")
    pgstudy.run(TINY, folder / "finished", block_points=9)
    with pytest.raises(KeyboardInterrupt):
        pgstudy.run(TINY, folder / "unfinished", block_points=9, progress=stop_at(3))
    return folder


@pytest.fixture
def finished(stores, tmp_path):
    return shutil.copytree(stores / "finished", tmp_path / "out")


@pytest.fixture
def unfinished(stores, tmp_path):
    return shutil.copytree(stores / "unfinished", tmp_path / "out")


def a_chunk(array):
    """Any that is there, whichever blocks came first."""
    return max(path for path in (array / "c").rglob("*") if path.is_file())


def assert_resumes(folder, blocks, expected):
    result = pgstudy.run(TINY, folder, block_points=9)
    assert result.data["blocks"] == {"resumed": blocks, "computed": 4 - blocks}
    xr.testing.assert_identical(result.dataset.compute(), expected)


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_block_with_a_damaged_chunk_is_computed_again(unfinished, expected, damage):
    DAMAGE[damage](a_chunk(unfinished / "results.partial/blocks/allowable_shear"))
    assert_resumes(unfinished, 2, expected)


@pytest.mark.parametrize(("file", "blocks"), [("zarr.json", 3), ("allowable_shear/zarr.json", 0)])
def test_damaged_metadata_of_an_unfinished_store_is_written_again(unfinished, expected, file, blocks):
    DAMAGE["cut short"](unfinished / "results.partial/blocks" / file)
    assert_resumes(unfinished, blocks, expected)


@pytest.mark.parametrize("array", ["allowable_shear", "beta"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_store_with_a_damaged_chunk_is_never_read_as_whole(finished, tmp_path, damage, array):
    DAMAGE[damage](a_chunk(finished / "results.zarr" / array))
    with pytest.raises(pgstudy.InputError, match="damaged"):
        pgstudy.open_results(finished)
    for arguments in (
        ["plot", finished],
        ["export", finished, tmp_path / "all.csv"],
        ["run", write(tmp_path, TINY), "--out", finished],
    ):
        assert_one_line(command(*arguments), 2, "damaged", array, "--overwrite")
    assert {path.name for path in tmp_path.iterdir()} == {"out", "study.toml"}


def test_damaged_metadata_is_named_and_overwrite_mends_it(finished, expected):
    DAMAGE["cut short"](finished / "results.zarr/zarr.json")
    for use in (pgstudy.open_results, lambda folder: pgstudy.run(TINY, folder)):
        with pytest.raises(pgstudy.InputError, match=r"damaged.*--overwrite"):
            use(finished)
    xr.testing.assert_identical(pgstudy.run(TINY, finished, overwrite=True).dataset.compute(), expected)


def test_a_record_that_cannot_be_written_is_named_and_its_blocks_are_kept(unfinished, expected, monkeypatch):
    def refusing(path, *arguments, plain=Path.open, **options):
        if path.name == "finished":
            raise PermissionError(13, "Access is denied", str(path))
        return plain(path, *arguments, **options)

    with monkeypatch.context() as patch, pytest.raises(pgstudy.InputError, match="finished: cannot be changed"):
        patch.setattr(Path, "open", refusing)
        pgstudy.run(TINY, unfinished)
    assert_resumes(unfinished, 3, expected)


def test_a_later_format_is_refused(finished):
    metadata = json.loads((finished / "results.zarr/zarr.json").read_bytes())
    assert metadata["attributes"]["format_version"] == 1
    metadata["attributes"]["format_version"] = 99
    (finished / "results.zarr/zarr.json").write_text(json.dumps(metadata))
    with pytest.raises(pgstudy.InputError, match="later pgstudy"):
        pgstudy.open_results(finished)


def test_a_run_resumes_where_text_is_written_with_crlf(tmp_path, expected):
    with text_mode():
        with pytest.raises(KeyboardInterrupt):
            pgstudy.run(TINY, tmp_path, block_points=9, progress=stop_at(3))
        assert_resumes(tmp_path, 3, expected)


def test_a_record_with_crlf_junk_and_half_a_line_is_read(unfinished, expected):
    record = unfinished / "results.partial/finished"
    (missing,) = {b"0", b"1", b"2", b"3"} - set(record.read_bytes().split())
    with_crlf(record)
    record.write_bytes(record.read_bytes() + b"junk\r\n" + missing + b"\r")
    assert_resumes(unfinished, 3, expected)
