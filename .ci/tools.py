"""What the header check and the lint share."""

import os
import subprocess
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FLAGS = ["-std=c++20", f"-I{ROOT}/include", "-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wconversion", "-Werror"]
Result = subprocess.CompletedProcess[str]


def succeeded(result: Result) -> bool:
    return result.returncode == 0


def run(command: list[str], passes: Callable[[Result], bool]) -> bool:
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    passed = passes(result)
    if not passed:
        print(f"FAILED: {' '.join(command)}\n{result.stdout}", flush=True)
    return passed


def failures_among(commands: Iterable[list[str]], passes: Callable[[Result], bool] = succeeded) -> int:
    """Runs the commands on all cores and prints the output of those that fail."""
    jobs = int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or os.cpu_count() or 1)
    with ThreadPoolExecutor(jobs) as pool:
        return list(pool.map(lambda command: run(command, passes), commands)).count(False)
