"""Runs the benchmarks and the peers, one after another."""

from __future__ import annotations

import itertools
import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent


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
