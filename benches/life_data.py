"""Benchmarks of table, lrt, fit and growth."""

import subprocess
from pathlib import Path

import numpy as np
from harness import ROOT, SAE, agree, measure, sae, show
from scipy import integrate

MILLION = 1_000_000

SURVREG = """library(survival)
d <- read.csv("lives.csv", colClasses = "numeric")
f <- survreg(Surv(hours, failed) ~ 1, d, dist = "weibull")
cat(sprintf("%.12g", c(exp(coef(f)), 1 / f$scale)))"""


def table() -> None:
    appendix = measure([SAE, "run", "example:tables.sae"])
    show("table: appendix B, 800 points", appendix, "50 ms", appendix.seconds < 0.05)
    show(
        "table: 8,000 points",
        sae("table", "--samples", "2:21", "--failures", "3:102", "--alpha", "0.1,0.05,0.01,0.005"),
    )


def p_value() -> None:
    print("p-value: the target is 50 µs for 10 samples", flush=True)
    subprocess.run(["cargo", "bench", "--locked", "--quiet", "--bench", "p_value"], cwd=ROOT, check=True)


def lrt() -> None:
    for rows in (MILLION, 10 * MILLION):
        rng = np.random.default_rng(1)
        groups, hours = rng.integers(10, size=rows), rng.exponential(1000, rows).round(2)
        Path("fleet.csv").write_text(
            "group,hours\n" + "".join(f"g{g},{h}\n" for g, h in zip(groups.tolist(), hours.tolist()))
        )
        ours = sae("lrt", "fleet.csv")
        counts, totals = np.bincount(groups), np.bincount(groups, hours)
        expected = 10 / rows * float(np.sum(counts * np.log(totals / counts / hours.mean())))
        agree("ln L", ours.result()["log_statistic"], expected, 1e-11)
        target = "0.3 s, 100 MB" if rows == MILLION else ""
        show(f"lrt: {rows:,} rows", ours, target, ours.seconds < 0.3 and ours.megabytes < 100)


def fit() -> None:
    for rows in (MILLION, 10 * MILLION):
        rng = np.random.default_rng(1)
        lives, ends = 1000 * rng.weibull(1.5, rows), rng.uniform(0, 2500, rows)
        pairs = zip((np.minimum(lives, ends) + 0.001).round(3).tolist(), (lives < ends).astype(int).tolist())
        Path("lives.csv").write_text("hours,failed\n" + "".join(f"{hours},{failed}\n" for hours, failed in pairs))
        ours, theirs = sae("fit", "lives.csv", "--model", "weibull"), measure(["Rscript", "-e", SURVREG], 3)
        for name, value in zip(("scale", "shape"), map(float, theirs.output.split())):
            agree(name, ours.result()["fits"][0]["parameters"][name]["estimate"], value, 1e-6 * value)
        met = theirs.seconds >= 10 * ours.seconds and ours.megabytes < 100
        show(
            f"fit: Weibull, {rows:,} censored rows",
            ours,
            "10x, 100 MB" if rows == MILLION else "",
            met,
            ("survreg", theirs),
        )
        show(f"fit: all six models, {rows:,} rows", sae("fit", "lives.csv"))


def zeta_cdf(failures: int, zeta: float, faults: int) -> float:
    """P(ζ ≤ zeta) by inverting a characteristic function, which shares nothing with SAE's method."""
    index = np.arange(failures)
    means = (index - zeta) / (faults - index)
    means /= np.linalg.norm(means)

    def integrand(u: float) -> float:
        return float(np.sin(np.arctan(means * u).sum()) * np.exp(-0.5 * np.log1p((means * u) ** 2).sum()) / u)

    return 0.5 - float(integrate.quad(integrand, 0, 40, epsabs=1e-12, limit=500)[0]) / np.pi


def growth() -> None:
    for failures in (1_000, 10_000):
        gaps = np.random.default_rng(1).exponential(1e6 / (1.5 * failures - np.arange(failures)))
        Path("gaps.csv").write_text("interfailure time\n" + "\n".join(map(str, gaps.tolist())))
        ours = sae("growth", "gaps.csv", "--confidence", "0.7,0.95")
        for bound in ours.result()["bounds"]:
            at, past = (zeta_cdf(failures, ours.result()["zeta"], bound["upper"] + more) for more in (0, 1))
            agree("the confidence of a bound", bound["confidence"], (at + past) / 2, (past - at) / 2)
        show(
            f"growth: {failures:,} failures, two bounds", ours, "0.2 s" if failures == 1_000 else "", ours.seconds < 0.2
        )
