"""The command that makes the response surface, on a few nodes."""

import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from pgstudy.web import pieces, remainder, surface, tabulate
from pgstudy.web.perceptron import Perceptron


@pytest.fixture
def small(monkeypatch, tmp_path):
    few = {"alpha": (0.5, 1.0), "shear_share": (0, 1), "amplitude": (0.01, 1.5), "skew": (-1, 0, 1)}
    for name, nodes in tabulate.NODES.items():
        monkeypatch.setitem(tabulate.NODES, name, {axis: few.get(axis, values) for axis, values in nodes.items()})
    monkeypatch.setitem(tabulate.NODES["overload"], "level", (3.3, 5.0))
    monkeypatch.setitem(tabulate.NODES["unsymmetric"], "psi", (-1.9, -1.0, -0.5))
    monkeypatch.setitem(tabulate.NODES["cycle"], "drop", (0, 1, 2))
    for name in ("unsymmetric", "cycle"):
        monkeypatch.setitem(tabulate.NODES[name], "level", (0, 1.6, 4.5))
    monkeypatch.setattr(tabulate, "TRAINING_BATCHES", 1)
    monkeypatch.setattr(tabulate, "SAMPLES", dict.fromkeys(tabulate.SAMPLES, 1))
    monkeypatch.setattr(tabulate, "MARGIN_SAMPLES", (1, 1))
    monkeypatch.setattr(tabulate, "random_samples", lambda *_, **__: [tabulate.Sample(0.7, 200, 12, 3, 6, 1)])
    monkeypatch.setattr(sys, "argv", ["tabulate", "--workers", "1", "--output", str(tmp_path / "made.npz")])
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        monkeypatch.setenv(name, "1")
    return tmp_path


@pytest.mark.slow
def test_it_runs_end_to_end_and_resumes_after_a_stop(small, monkeypatch, capsys):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    with monkeypatch.context() as stopping, pytest.raises(SystemExit, match="130"):
        stopping.setattr(remainder, "fit", interrupt)
        tabulate.main()
    kept = sorted((small / "made.npz.pieces").iterdir())
    assert len(kept) == 3 * 2 + 4 * 4 + 1 and not (small / "made.npz").exists()
    assert "goes on from the pieces" in capsys.readouterr().err
    kept[0].write_bytes(kept[0].read_bytes()[:-30])  # as a killed worker leaves it

    found, submit = [], pieces.Resuming.submit

    def count(self, *arguments):
        future = submit(self, *arguments)
        found.append(self.found)
        return future

    monkeypatch.setattr(pieces.Resuming, "submit", count)
    tabulate.main()
    assert found[len(kept) - 1] == len(kept) - 1
    assert [path.name for path in small.iterdir()] == ["made.npz"]
    with np.load(small / "made.npz") as made, np.load(surface.files("pgstudy.web") / surface.FILE_NAME) as shipped:
        assert set(made) == set(shipped)
        assert np.isfinite(made["errors"]).all() and made["errors"].shape == shipped["errors"].shape


def test_a_piece_is_taken_up_only_for_the_same_call_and_solver(tmp_path):
    with ThreadPoolExecutor(1) as threads:
        first = pieces.Resuming(threads, tmp_path)
        assert first.submit(abs, -3.0).result() == 3
        again, changed = pieces.Resuming(threads, tmp_path), pieces.Resuming(threads, tmp_path)
        changed._source += b"# another solver"
        results = [
            again.submit(abs, -3.0),
            again.submit(abs, -4.0),
            again.submit(float, -3.0),
            changed.submit(abs, -3.0),
        ]
        assert [future.result() for future in results] == [3, 4, -3, 3]
    assert (again.found, changed.found) == (1, 0)


def test_the_network_learns_a_function_that_no_sum_of_parts_gives():
    seen, unseen = np.random.default_rng(0).uniform(-1.5, 1.5, (2, 1500, 3))
    network = Perceptron(remainder.train(seen, np.sin(seen[:, 0]) * seen[:, 1]))
    assert np.abs(network(*unseen.T) - np.sin(unseen[:, 0]) * unseen[:, 1]).mean() < 0.02
