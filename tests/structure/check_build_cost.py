"""Holds the code size and the preprocessed length of five programs to a budget.

These stand in for compile times, which are too noisy to test. They depend on the toolchain, so with any other than the
budget's they are only printed.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple


class Program(NamedTuple):
    name: str
    arguments: list[str]
    most_code: int  # In kB, from the text column of `size`.
    most_source: int  # In kB, after preprocessing.


BUDGET = [
    Program("include-only", ["tests/structure/include_only.cpp"], 13, 9500),
    Program("readme", ["tests/docs/first_program.cpp"], 330, 9500),
    Program("kies-paper", ["examples/models/kies_type2.cpp"], 415, 9500),
    Program("accelerated", ["examples/models/accelerated_test.cpp"], 995, 9500),
    Program("readme-compiled", ["-DLIFETEST_COMPILED", "tests/docs/first_program.cpp"], 12, 8150),
]
TOOLCHAIN = "g++ 12 and Boost 1.74 on x86-64 Linux"
TOOLCHAIN_MACROS = {"__GNUC__ 12", "BOOST_VERSION 107400", "__x86_64__ 1", "__linux__ 1"}
YARDSTICK = "tests/structure/boost_only.cpp"
ROOT = Path(__file__).resolve().parents[2]
SKIPPED = 77  # The exit status that CTest is told means a skipped test.


def output_of(command: list[str]) -> bytes:
    # Assertions hold their file's name, so relative paths keep the figures the same in every checkout.
    return subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout


def is_budgeted(compiler: list[str]) -> bool:
    macros = output_of([*compiler, "-E", "-dM", "-include", "boost/version.hpp", "-x", "c++", os.devnull]).decode()
    return TOOLCHAIN_MACROS <= {line.removeprefix("#define ") for line in macros.splitlines()}


def cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def code_and_seconds(command: list[str]) -> tuple[float, float]:
    """Compiles a program, and gives its kB of code and the CPU time taken."""
    with tempfile.TemporaryDirectory() as folder:
        target = str(Path(folder, "program.o"))
        start = cpu_seconds()
        output_of([*command, "-c", "-o", target])
        seconds = cpu_seconds() - start
        return int(output_of(["size", target]).splitlines()[1].split()[0]) / 1000, seconds


def measure(program: Program, compiler: list[str], with_times: bool) -> bool:
    """Prints the program's figures, and says whether they are within its budget."""
    command = [*compiler, *program.arguments]
    source = len(output_of([*command, "-E", "-P"])) / 1000
    code, seconds = code_and_seconds(command)
    line = f"{program.name}: {code:.1f} kB of code ({program.most_code} at most)"
    line += f", {source:.0f} kB preprocessed ({program.most_source} at most)"
    if with_times:
        # The yardstick is compiled beside each program, because a machine's speed drifts.
        _, yardstick = code_and_seconds([*compiler, YARDSTICK])
        line += f", {seconds:.1f} s, {seconds / yardstick:.1f} times Boost's {yardstick:.1f} s"
    print(line, flush=True)
    return code <= program.most_code and source <= program.most_source


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compiler", default="g++")
    parser.add_argument("--boost", metavar="DIR", help="the Boost headers, if the compiler does not find them")
    parser.add_argument("--times", action="store_true", help="also print CPU times, against a one-line Boost program")
    options = parser.parse_args()
    compiler = [options.compiler, "-std=c++20", "-O2", "-Iinclude"]
    if options.boost:
        compiler += ["-idirafter", os.path.abspath(options.boost)]

    over = [program.name for program in BUDGET if not measure(program, compiler, options.times)]
    if not is_budgeted(compiler):
        print(f"Skipped: the budget is for {TOOLCHAIN}.")
        return SKIPPED
    if over:
        print(f"Over budget: {', '.join(over)}")
    return 1 if over else 0


if __name__ == "__main__":
    sys.exit(main())
