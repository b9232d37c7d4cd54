#!/usr/bin/env python3
"""Runs SAE beside its peers, checks that the answers agree, and prints times and peak memory.

Usage: benches/compare.py [CASE...]

It needs Debian's r-cran-survival, scram and time, and numpy and scipy from PyPI. The fault trees
come from the folder that SAE_REFERENCE names. A missed target is marked; a wrong answer is an error.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable

import life_data
import systems
import workbench
from harness import ROOT

CASES: dict[str, Callable[[], None]] = {
    "table": life_data.table,
    "lrt": life_data.lrt,
    "fit": life_data.fit,
    "growth": life_data.growth,
    "evaluate": systems.evaluate,
    "simulate": systems.simulate,
    "assess": systems.assess,
    "workbench": workbench.latency,
    "p-value": life_data.p_value,
}


def main() -> None:
    names = sys.argv[1:] or list(CASES)
    if not set(names) <= set(CASES):
        sys.exit(f"{__doc__}\nThe cases are {', '.join(CASES)}.")
    subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in names:
            CASES[name]()


if __name__ == "__main__":
    main()
