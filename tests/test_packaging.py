"""The package works from a wheel, and from a git URL, away from the checkout."""

import os
import subprocess
import sys

import pytest
from examples import ROOT, strict_json

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_works_in_an_empty_folder(tmp_path, source):
    if source == "wheel":
        subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, ROOT], check=True)
        (package,) = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is not a git checkout")
    subprocess.run([*PIP, "install", *OFFLINE, "--target", tmp_path / "site", package], check=True)
    (empty := tmp_path / "empty").mkdir()

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        return subprocess.check_output([sys.executable, *arguments], cwd=empty, env=environment, encoding="utf-8")

    probe = "import pgstudy.web as web; print(web.__file__, web.estimate_range(1, 250, 12, 5, 6, 2.5))"
    place, stress_range = python("-c", probe).rsplit(maxsplit=1)
    assert place.startswith(str(tmp_path / "site"))
    assert float(stress_range) == pytest.approx(15.33, rel=0.1)  # the Ritz solution in tests/web
    python("-m", "pgstudy", "init", "check")
    assert strict_json(python("-m", "pgstudy", "run", "check.toml", "--json"))["passes"]
    assert (empty / "results/check/report.html").exists()
    (empty / "table.toml").write_bytes((ROOT / "studies/shear-table.toml").read_bytes())
    python("-c", "import pgstudy; pgstudy.explore(pgstudy.design_space('table.toml'), 'page.html')")
    assert b"class Explorer" in (empty / "page.html").read_bytes()
    assert len(strict_json(python("-m", "pgstudy", "validate", "--json"))["rows"]) > 250
