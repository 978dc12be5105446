"""Run all the benchmarks, or those that are named, and print a Markdown table for each."""

import os
import platform
import sys
from importlib import import_module

NAMES = (
    "whole",
    "panel",
    "calculix",
    "surface_error",
    "aisc",
    "eurocode",
    "search",
    "steps",
    "bridges",
    "optimisers",
    "sweep",
)

if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"Choose from: {', '.join(NAMES)}")
    print(f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores")
    for name in sys.argv[1:] or NAMES:
        print(f"\n| {name} | Measured | Target |\n|---|---|---|", flush=True)
        for row in import_module(name).measure():
            print(f"| {' | '.join(row)} |", flush=True)
