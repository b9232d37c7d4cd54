"""Benchmarks of evaluate, simulate and assess."""

import re
import sys
from pathlib import Path

from harness import REFERENCE, SAE, Run, agree, measure, sae_source, show

SCRAM_LIMIT = 15

# The system of `modular` below, vectorised.
NUMPY = """import sys, numpy as np
trials, rng = int(sys.argv[1]), np.random.default_rng(1)
system = np.ones(trials)
for module in range(5):
    a, b, c = (rng.beta(96 + unit, 3, trials) for unit in range(3))
    d, e = (np.exp(-rng.gamma(4, 100 / (9000 + unit), trials)) for unit in range(2))
    system *= 1 - (1 - a * b * c) * (1 - d * e)
print(*np.quantile(system, [0.05, 0.95]))"""


def modular(models: list[str]) -> str:
    """Five modules in series, each three units in series beside two."""
    source = ""
    for module in range(5):
        source += "".join(f"component {name}{module} = {model};\n" for name, model in zip("abcde", models))
        source += "system m@ = parallel (series (a@, b@, c@), series (d@, e@));\n".replace("@", str(module))
    return source + "system whole = series (m0, m1, m2, m3, m4);\n"


TESTED = modular(
    [f"passfail (successes = {95 + unit}, failures = 2)" for unit in range(3)]
    + [f"exponential (failures = 3, total_time = {9000 + unit})" for unit in range(2)]
)


def beside_scram(tree: Path) -> tuple[Run, Run]:
    ours = measure([SAE, "evaluate", str(tree), "--details", "none", "--format", "json"], 3)
    theirs = measure(["scram", "--bdd", "--probability", "true", "--limit-order", "1", str(tree)], 3, SCRAM_LIMIT)
    if found := re.search(r'<sum-of-products [^>]*probability="([^"]+)"', theirs.output):
        agree(tree.name, ours.result()["unreliability"], float(found[1]), 1e-5 * float(found[1]))
    elif theirs.finished:
        sys.exit(f"scram gave no probability for {tree.name}")
    return ours, theirs


def evaluate() -> None:
    # Neither program can solve nus9601.
    trees = sorted(
        tree for tree in (REFERENCE / "fault-trees").iterdir() if tree.suffix == ".xml" and tree.stem != "nus9601"
    )
    runs = {tree.stem: beside_scram(tree) for tree in trees}
    both = [pair for pair in runs.values() if pair[1].finished]
    ours, theirs = (
        Run(sum(run.seconds for run in side), max(run.megabytes for run in side), "") for side in zip(*both)
    )
    show(
        f"evaluate: the {len(both)} trees that both finish",
        ours,
        "2x",
        theirs.seconds >= 2 * ours.seconds,
        ("scram", theirs),
    )
    hardest, stopped = runs["das9701"]
    label = "evaluate: das9701" + ("" if stopped.finished else f" (scram stopped at {SCRAM_LIMIT} s)")
    show(label, hardest, "15 s, 2 GB", hardest.seconds < 15 and hardest.megabytes < 2000)

    text = (REFERENCE / "fault-trees/edfpa14q.xml").read_text()
    body = text[text.index("<define-fault-tree") : text.index("</opsa-mef>")]
    top = re.findall(r'<define-gate name="([^"]+)"', body)[0]
    copies = "".join(body.replace(' name="', f' name="c{copy}') for copy in range(10))
    tops = "".join(f'<gate name="c{copy}{top}"/>' for copy in range(10))
    joint = f'<define-fault-tree name="ten"><define-gate name="all"><and>{tops}</and></define-gate></define-fault-tree>'
    Path("ten.xml").write_text(f"<opsa-mef>{joint}{copies}</opsa-mef>")
    ours, theirs = beside_scram(Path("ten.xml"))
    show("evaluate: ten copies of edfpa14q", ours, peer=("scram", theirs))


def simulate() -> None:
    for trials in (10**7, 10**8):
        ours = sae_source(f'{TESTED}"s" = simulate (system = whole, mission = 100, trials = {trials});')
        exact = ours.result()["exact_unreliability"]
        agree("simulate", ours.result()["unreliability"], exact, 4 * (exact / trials) ** 0.5)
        show(f"simulate: {trials:,} missions of 25 units", ours, "1 s" if trials == 10**7 else "", ours.seconds < 1)


def assess() -> None:
    for trials in (10**6, 10**7):
        ours = sae_source(f'{TESTED}"a" = assess (system = whole, mission = 100, trials = {trials});')
        theirs = measure([sys.executable, "-c", NUMPY, str(trials)])
        limits = ours.result()["methods"][0]["limits"][0]
        for side, value in zip(("lower", "upper"), map(float, theirs.output.split())):
            agree(f"the {side} limit", limits[side], value, 6 * limits["standard_errors"][side])
        met = theirs.seconds >= 3 * ours.seconds and ours.megabytes < 50
        show(
            f"assess: {trials:,} trials of 25 units",
            ours,
            "3x, 50 MB" if trials == 10**6 else "",
            met,
            ("NumPy", theirs),
        )

    weibull = modular([f"weibull (scale = {400 + unit}, shape = 2, tested = 100)" for unit in range(5)])
    ceiling = ""
    for module in range(128):
        models = ["passfail (successes = 990, failures = 2)", "exponential (failures = 1, total_time = 90000)"]
        ceiling += "".join(f"component u{module}_{unit} = {models[unit % 2]};\n" for unit in range(128))
        pairs = ", ".join(f"parallel (u{module}_{unit}, u{module}_{unit + 1})" for unit in range(0, 128, 2))
        ceiling += f"system m{module} = series ({pairs});\n"
    ceiling += f"system whole = series ({', '.join(f'm{module}' for module in range(128))});\n"
    for label, source, seconds in (
        ("bootstrap trials, 25 Weibulls", weibull, 0.3),
        ("trials, 128 modules of 128", ceiling, 2),
    ):
        for trials in (1_000, 10_000):
            ours = sae_source(
                f'{source}"a" = assess (system = whole, mission = 100, method = bootstrap, trials = {trials});'
            )
            show(f"assess: {trials:,} {label}", ours, f"{seconds} s" if trials == 1_000 else "", ours.seconds < seconds)
