"""The notebooks run from top to bottom, and draw something."""

import nbformat
import pytest
from examples import ROOT
from nbclient import NotebookClient

FEWER = {"web-breathing": {', "b/1500", "b/2000"': "", "[92, 140, 200, 400]": "[200, 400]"}}
"""Each of these values is a whole search."""


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem)
@pytest.mark.slow
def test_a_notebook_runs(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells), "commit notebooks without their outputs"
    for old, new in FEWER.get(path.stem, {}).items():
        (cell,) = (cell for cell in notebook.cells if old in cell.source)
        cell.source = cell.source.replace(old, new)
    resources = {"metadata": {"path": tmp_path}}
    NotebookClient(notebook, timeout=600, startup_timeout=600, kernel_name="python3", resources=resources).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert any("image/png" in output.get("data", {}) for output in outputs)
