"""The workbench's speed as a terminal sees it: from a key going in to the last byte of its frame."""

import os
import pty
import re
import select
import signal
import statistics
import termios
import time
from pathlib import Path

from harness import SAE, verdict

# A frame is over when nothing has come for this many seconds.
QUIET = 0.06
TYPED = '"new" = table (samples = range (2, 6), failures = 3, alpha = 0.05);\r'

STATEMENTS = """-- Stage @
component pump@ = weibull (scale = 400, shape = 2, tested = 30);
system stage@ = parallel (pump@, pump0);
"exact@" = evaluate (system = stage@, mission = 100);
"compare@" = lrt (alpha = 0.05, data = ("able.dat", "baker.dat"));
"""


def frame_end(terminal: int, patience: float) -> float | None:
    """When the last byte came, if any comes within `patience`."""
    end = None
    while select.select([terminal], [], [], QUIET if end else patience)[0]:
        os.read(terminal, 1 << 16)
        end = time.perf_counter()
    return end


def answer_time(terminal: int, start: float) -> float:
    end = frame_end(terminal, 10)
    if end is None:
        raise TimeoutError("the workbench drew nothing")
    return 1000 * (end - start)


def session(lines: int, target: float | None) -> None:
    Path("bench.sae").write_text(
        "\n"
        + "".join(STATEMENTS.replace("@", str(stage + 1)) for stage in range(lines // 5))
        + "component pump0 = fixed (reliability = 0.9);"
    )
    terminal, child_end = pty.openpty()
    termios.tcsetwinsize(terminal, (45, 160))
    here = os.getcwd()
    variables = {"TERM": "xterm-256color", "HOME": f"{here}/home{lines}"}
    streams = [(os.POSIX_SPAWN_OPEN, stream, os.ttyname(child_end), os.O_RDWR, 0) for stream in range(3)]
    start = time.perf_counter()
    child = os.posix_spawn(SAE, [SAE, "bench.sae"], variables, file_actions=streams, setsid=True)
    try:
        first, delays = answer_time(terminal, start), []
        for key in TYPED:
            start = time.perf_counter()
            os.write(terminal, key.encode())
            delays.append(answer_time(terminal, start))
        frame_end(terminal, 3)
        is_still = frame_end(terminal, 3) is None
        megabytes = int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{child}/status").read_text())[0]) * 1024 / 1e6
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
    median, high = statistics.median(delays), statistics.quantiles(delays, n=20)[-1]
    met = target is not None and median < target and first < 50 and megabytes < 20 and is_still
    print(
        f"workbench: {lines:,} lines: key to frame {median:.2f} ms (95% within {high:.2f}), first frame {first:.0f} ms, "
        f"{megabytes:.0f} MB, {'no' if is_still else 'some'} idle redraws"
        + verdict(f"{target} ms, 50 ms, 20 MB" if target else "", met),
        flush=True,
    )


def latency() -> None:
    for lines, target in ((20, 2), (2_000, 16), (20_000, None)):
        session(lines, target)
