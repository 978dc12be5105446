"""Store small results of the pgstudy on the path, as test data for every later release.

Run it once for each released format, with that release checked out elsewhere:

    PYTHONPATH=RELEASE python tests/released/make.py tests/released/format-N

Each archive holds `study.toml`, any table that it names, and the results folder `out`.
"""

import os
import shutil
import sys
from contextlib import chdir, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import pgstudy

LOADS = """
[[loads]]
case = "dead"
type = "uniform"
value = "1.2 kip/ft"

[[loads]]
case = "live"
type = "uniform"
value = "1.5 kip/ft"

[limits]
deflection = 800
"""
SPAN = '[material]\nyield_stress = "36 ksi"\n\n[span]\nlength = "60 ft"\nunbraced_length = "15 ft"\n'
PLATES = """
[search]
web_depth = { from = "44 in", to = "68 in", step = "6 in" }
web_thickness = ["1/4 in", "5/16 in", "3/8 in"]
flange_width = ["12 in", "16 in", "20 in"]
flange_thickness = ["5/8 in", "3/4 in", "1 in", "1 1/4 in"]
"""
SWEEP = f"""kind = "sweep"

{SPAN}{LOADS}
[fatigue]

[grid]
alpha = [0.6, 1.0, 1.5]
beta = [140, 200, 260, 340]
yield_stress = ["36 ksi", "50 ksi"]
"""
CHECK = f"""kind = "check"
rules = "aisc360-lrfd"

{SPAN}
[[loads]]
case = "live"
type = "envelope"
file = "forces.csv"
{LOADS}
[fatigue]
web_category = "C'"

[girder]
web = {{ depth = "60 in", thickness = "3/8 in" }}
flange = {{ width = "18 in", thickness = "1 1/4 in" }}
stiffener_spacing = "6 ft"
"""
FORCES = """x (ft),Mmax (kip-ft),Mmin (kip-ft),Vmax (kip),Vmin (kip)
0,0,0,10,0
15,112.5,0,7.5,-2.5
30,150,0,5,-5
45,112.5,0,2.5,-7.5
60,0,0,0,-10
"""
STUDIES = {
    "sweep": SWEEP,
    "unfinished": SWEEP,
    "chart": f'kind = "optimize"\n\n{SPAN}{LOADS}{PLATES}trials = 5\n\n[chart]\nspan = ["45 ft", "60 ft"]\n',
    "search": f'kind = "optimize"\n\n{SPAN}{LOADS}{PLATES}trials = 24\nfronts = ["depth"]\nfront_points = 3\n',
    "check": CHECK,
}


def stop(stage, done, total):
    if done == 1:
        raise KeyboardInterrupt


def main(target):
    for name, text in STUDIES.items():
        with TemporaryDirectory() as folder:
            with chdir(folder), suppress(KeyboardInterrupt):
                Path("study.toml").write_text(text, encoding="utf-8")
                if "forces.csv" in text:
                    Path("forces.csv").write_text(FORCES, encoding="utf-8")
                interrupted = {"progress": stop} if name == "unfinished" else {}
                pgstudy.run("study.toml", "out", workers=1, block_points=12, **interrupted)
            shutil.make_archive(os.fspath(target / name), "zip", folder)
    print(f"Stored the results of pgstudy {pgstudy.__version__} in {target}")


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute())
