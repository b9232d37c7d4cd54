"""Measures whole processes, and prints the results."""

import json
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SAE = str(ROOT / "target/release/sae")
REFERENCE = Path(os.environ.get("SAE_REFERENCE", ROOT / "../shared/reference")).resolve()
TIMED_OUT = 124


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str
    finished: bool = True

    def result(self) -> Any:
        """The first result of SAE's JSON."""
        return json.loads(self.output)["results"][0]


def measure(command: list[str], repeats: int = 5, limit: float = 600) -> Run:
    """The median time and the peak memory of a command."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        measured = ["time", "-f", "%M", "-o", "peak", "timeout", str(limit), *command]
        done = subprocess.run(measured, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - start
        if done.returncode not in (0, TIMED_OUT):
            sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
        kilobytes = int(Path("peak").read_text().split()[-1])
        runs.append(Run(seconds, kilobytes * 1024 / 1e6, done.stdout, done.returncode == 0))
        if seconds > 5:
            break
    median = statistics.median(run.seconds for run in runs)
    return Run(median, max(run.megabytes for run in runs), runs[0].output, runs[0].finished)


def sae(*words: str) -> Run:
    return measure([SAE, *words, "--format", "json"])


def sae_source(source: str) -> Run:
    Path("case.sae").write_text(source)
    return sae("run", "case.sae")


def agree(what: str, ours: float, theirs: float, tolerance: float) -> None:
    if not abs(ours - theirs) <= tolerance:
        sys.exit(f"{what}: SAE gives {ours}, but its peer gives {theirs}")


def show(label: str, ours: Run, target: str = "", met: bool = True, peer: tuple[str, Run] | None = None) -> None:
    line = f"{label:46} {ours.seconds:8.3f} s {ours.megabytes:6.0f} MB"
    if peer:
        name, theirs = peer
        line += f"  {name} {theirs.seconds:.2f} s {theirs.megabytes:.0f} MB, {theirs.seconds / ours.seconds:.1f}x"
    print(line + verdict(target, met), flush=True)


def verdict(target: str, met: bool) -> str:
    return f"  [{target}: {'met' if met else 'MISSED'}]" if target else ""
