"""Prints the benchmark results as Markdown tables. Fails if answers disagree, but not if a target is missed.

Usage: compare.py BENCHMARKS_PROGRAM REPETITIONS
"""

import sys
from pathlib import Path

from measure import Result, our_results, peer_results

# Name, description, peer, target ratio and tolerance. JAGS's tolerance allows for its Monte Carlo error.
COMPARISONS = [
    ("kies_fit", "Kies ML, 25 of 40 turbochargers", "survreg", 500, 1e-6),
    ("kies_posterior", "Its posterior: both means and 95% intervals", "JAGS", 10_000, 0.02),
    ("kies_predictions", "The same, and those of the 15 remaining failures", "JAGS", 500, 0.02),
    ("weibull_rows/1000000", "Weibull ML, a million right-censored rows", "survreg", 300, 1e-6),
    ("lognormal_rows/1000000", "Lognormal ML, the same rows", "survreg", 60, 1e-6),
    ("motors_fit", "Weibull-Arrhenius ML, 40 motors", "survreg", 60, 1e-6),
    ("motors_posterior", "Its posterior: median and interval of B10 life and the coefficient", "JAGS", 500, 0.03),
    ("defective_posterior", "A defective Weibull, 500 units: the fraction and a prediction", "JAGS", 50, 0.03),
    ("modes_posterior", "Two Weibull modes, 38 units: a reliability and a prediction", "JAGS", 50, 0.03),
    ("covariate_rows/1000000", "Weibull ML, a million rows and 5 covariates", "survreg", 40, 1e-6),
]
HARD_QUESTIONS = [
    ("fleet", "Weibull forecast for 250,000 units of 50 ages"),
    ("million_rows", "Weibull forecast from a million rows"),
    ("millions_in_warranty", "Weibull forecast for 6 million units"),
    ("nearly_equal", "Gamma, five nearly equal failures"),
    ("wide_intervals", "Gamma, 300 wide intervals"),
    ("periodic_intervals", "Gamma, 100,000 different intervals of one length"),
    ("bounded_prior", "Lognormal, a uniform prior on the scale, three predictions"),
    ("many_ages", "Gamma, the next failure among 3,000 survivors of different ages"),
    ("chen_prediction", "A predictive mean under a user's Chen law, given by its hazards alone"),
    ("best_replacement", "The median of a quantity with a minimiser and an integral inside"),
]

OWN_LAW_FIGURES = [
    ("own_posterior", "Mean of the shape"),
    ("own_reliability", "HPD interval of a reliability"),
    ("own_mean_life", "Median of the mean life"),
]
OWN_LAWS = {
    "lt::weibull": "Built-in",
    "located_weibull": "`location_scale_law`",
    "proportional_weibull": "`rate_power()` and `mean()`",
    "own_weibull": "No declaration",
}
SCALINGS = [
    ("Weibull ML, 1 to 10 million rows", "weibull_rows/1000000", "weibull_rows/10000000"),
    ("With 5 covariates, 100,000 to a million rows", "covariate_rows/100000", "covariate_rows/1000000"),
    ("Pooled posterior, 100 to 1,000 units a sample", "pooled_units/100", "pooled_units/1000"),
]


def duration(seconds: float) -> str:
    factor, unit = (1, "s") if seconds >= 0.9995 else (1e3, "ms") if seconds >= 0.9995e-3 else (1e6, "µs")
    return f"{seconds * factor:.3g} {unit}"


def verdict(target: str, met: bool) -> str:
    return f"{target}: {'met' if met else '**missed**'}"


def print_table(headings: list[str], rows: list[list[str]]) -> None:
    for row in [headings, ["---"] * len(headings), *rows]:
        print(f"| {' | '.join(row)} |")
    print()


def print_comparisons(ours: dict[str, Result], peers: dict[str, Result]) -> list[str]:
    """Returns the names of those whose answers disagree."""
    rows, disagreeing = [], []
    for name, work, peer, target, tolerance in COMPARISONS:
        mine, theirs = ours[name], peers[name]
        gaps = [abs(other / own - 1) for own, other in zip(mine.answers, theirs.answers)]
        if len(mine.answers) != len(theirs.answers) or not all(gap <= tolerance for gap in gaps):
            disagreeing.append(name)
        ratio = theirs.seconds / mine.seconds
        times = [duration(mine.seconds), f"{peer} {duration(theirs.seconds)}", f"{ratio:,.0f}"]
        rows.append([work, *times, verdict(f"{target:,}", ratio >= target), f"{max(gaps):.0e}"])
    print_table(["Work", "lifetest", "Peer", "Ratio", "Target", "Answers differ by"], rows)
    return disagreeing


def print_scalings(ours: dict[str, Result]) -> None:
    rows = []
    for work, small_name, large_name in SCALINGS:
        small, large = ours[small_name], ours[large_name]
        ratios = [large.seconds / small.seconds, large.allocated / small.allocated, large.peak / small.peak]
        rows.append([work, f"{duration(small.seconds)} to {duration(large.seconds)}", *(f"×{r:.1f}" for r in ratios)])
    print_table(["At ten times the size", "Time", "Growth in time", "In bytes allocated", "In peak bytes"], rows)


def print_hard_questions(ours: dict[str, Result]) -> None:
    rows = [
        [question, duration(ours[name].seconds), verdict("under 1 s", ours[name].seconds < 1)]
        for name, question in HARD_QUESTIONS
    ]
    print_table(["Question", "Time", "Target"], rows)


def print_own_laws(ours: dict[str, Result]) -> list[str]:
    """Returns the names of those whose answers differ from the built-in law's."""
    rows, disagreeing = [], []
    for name, figure in OWN_LAW_FIGURES:
        built_in, *others = (ours[f"{name}<{law}>"] for law in OWN_LAWS)
        if any(abs(other.answers[0] / built_in.answers[0] - 1) > 1e-8 for other in others):
            disagreeing.append(name)
        times = [f"{duration(other.seconds)} (×{other.seconds / built_in.seconds:.1f})" for other in others]
        rows.append([figure, duration(built_in.seconds), *times])
    print_table(["Weibull posterior, 20 of 23 bearings", *OWN_LAWS.values()], rows)
    return disagreeing


def ratio_row(figure: str, seconds: float, against: float, most: float) -> list[str]:
    measured = f"{duration(seconds)} against {duration(against)}: ×{seconds / against:.1f}"
    return [figure, measured, verdict(f"×{most:g} at most", seconds <= most * against)]


def print_others(ours: dict[str, Result]) -> None:
    per_row = ours["weibull_rows/1000000"].peak / 1e6
    took = {name: result.seconds for name, result in ours.items()}
    speedup = took["study_threads/1"] / took["study_threads/2"]
    large, small = took["weibull_rows/10000000"], took["weibull_rows/1000000"]
    rows = [
        ratio_row("Weibull ML, 10 million rows against 1", large, small, 12),
        ["Weibull ML, peak bytes a row, the rows included", f"{per_row:.1f}", verdict("under 64", per_row < 64)],
        ["A study on 2 threads against 1", f"×{speedup:.2f}", verdict("1.8", speedup >= 1.8)],
        ratio_row("70 fans, lognormal against Weibull", took["fans_lognormal"], took["fans_weibull"], 15),
    ]
    print_table(["Figure", "Measured", "Target"], rows)


def main(program: Path, repetitions: int) -> int:
    print("Measuring lifetest, then survreg and JAGS.", file=sys.stderr)
    ours = our_results(program, repetitions)
    peers = peer_results(program, repetitions)
    disagreeing = print_comparisons(ours, peers)
    print_hard_questions(ours)
    disagreeing += print_own_laws(ours)
    print_scalings(ours)
    print_others(ours)
    if ours["study_threads/1"].answers != ours["study_threads/2"].answers:
        disagreeing.append("study_threads")
    for name in disagreeing:
        print(f"The answers of {name} disagree.", file=sys.stderr)
    return 1 if disagreeing else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), int(sys.argv[2])))
