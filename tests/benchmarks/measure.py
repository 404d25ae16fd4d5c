"""Runs the benchmarks, the peers and the compiler, one after another."""

from __future__ import annotations

import itertools
import json
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BOOST_QUANTILE = """#include <boost/math/distributions/gamma.hpp>
int main(int count, char**) { return quantile(boost::math::gamma_distribution<>(count + 1), 0.3) > 1; }
"""


@dataclass
class Result:
    seconds: float
    answers: list[float]
    allocated: float = 0
    peak: float = 0


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def our_results(program: Path, repetitions: int) -> dict[str, Result]:
    options = [f"repetitions={repetitions}", "enable_random_interleaving=true", "min_time=0.3", "format=json"]
    results = {}
    for run in json.loads(output_of(program, *(f"--benchmark_{option}" for option in options)))["benchmarks"]:
        if repetitions == 1 or run.get("aggregate_name") == "median":
            keys = itertools.takewhile(run.__contains__, (f"answer{i}" for i in itertools.count()))
            results[run["run_name"].removesuffix("/real_time")] = Result(
                run["real_time"] * 1e-9, [run[key] for key in keys], run.get("bytes", 0), run.get("peak_bytes", 0)
            )
    return results


def peer_results(program: Path, repetitions: int) -> dict[str, Result]:
    with tempfile.TemporaryDirectory() as folder:
        rows = Path(folder, "rows.txt")
        rows.write_text(output_of(program, "--print-rows"), encoding="utf-8")
        regression = Path(folder, "regression.txt")
        regression.write_text(output_of(program, "--print-regression"), encoding="utf-8")
        text = output_of("Rscript", HERE / "peers.R", ROOT / "examples/data", rows, regression, str(repetitions))
    lines = map(str.split, text.splitlines())
    return {name: Result(float(seconds), list(map(float, answers))) for name, seconds, *answers in lines}


def compile_seconds(compiler: str, library: Path, repetitions: int) -> dict[str, float]:
    """Of the yardstick, and of the README's program without and with the compiled library. Each is linked too."""
    program = ROOT / "tests/docs/first_program.cpp"
    with tempfile.TemporaryDirectory() as folder:
        yardstick = Path(folder, "yardstick.cpp")
        yardstick.write_text(BOOST_QUANTILE, encoding="utf-8")
        builds: dict[str, list[str | Path]] = {
            "boost": [yardstick],
            "header-only": [program],
            "compiled": ["-DLIFETEST_COMPILED", program, library],
        }
        seconds: dict[str, list[float]] = {name: [] for name in builds}
        for _, (name, inputs) in itertools.product(range(repetitions), builds.items()):
            start = time.perf_counter()
            output_of(compiler, "-std=c++20", "-O2", "-I", ROOT / "include", *inputs, "-o", Path(folder, name))
            seconds[name].append(time.perf_counter() - start)
    return {name: statistics.median(each) for name, each in seconds.items()}
