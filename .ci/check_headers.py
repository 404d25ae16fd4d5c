"""Compiles each header alone, with g++ and clang++ and warnings as errors.

Usage: check_headers.py [HEADER]...

To save time a few much-used headers are precompiled. A header starts from one of them only if it includes that
one anyway, so a missing #include still shows. A header is checked as lifetest::compiled sees it, which leaves out the
.ipp files and so is the stricter; those are checked as the header-only library sees them.
"""

import re
import sys
import tempfile
from collections import Counter
from functools import cache
from pathlib import Path

from tools import FLAGS, ROOT, failures_among

INCLUDE = ROOT / "include"
PRECOMPILED = {"g++": (".gch", []), "clang++": (".pch", ["-fpch-instantiate-templates"])}
COMPILED = "-DLIFETEST_COMPILED"
PRECOMPILING_COST = 3  # What precompiling a header costs, in plain compilations of it.


@cache
def reached_from(name: str) -> frozenset[str]:
    if not name.startswith("lifetest/"):
        return frozenset()
    direct = re.findall(r"^#include <(.+?(?<!\.ipp))>", (INCLUDE / name).read_text(encoding="utf-8"), re.MULTILINE)
    return frozenset(direct).union(*map(reached_from, direct))


@cache
def cost(name: str) -> int:
    """A rough measure of the time to compile it."""
    return sum(5 if other.startswith("boost/") else 1 for other in reached_from(name))


def choose_starts(headers: list[str]) -> dict[str, str]:
    """Maps a header to the one that it starts from, adding the most useful start while any pays for itself."""
    starts: dict[str, str] = {}
    while True:
        savings: Counter[str] = Counter()
        for header in headers:
            for start in sorted(reached_from(header)):
                savings[start] += max(0, cost(start) - cost(starts.get(header, "")))
        gains = {start: saved - PRECOMPILING_COST * cost(start) for start, saved in savings.items()}
        best = max(gains, key=gains.__getitem__, default="")
        if gains.get(best, 0) <= 0:
            return starts
        for header in headers:
            if best in reached_from(header) and cost(best) > cost(starts.get(header, "")):
                starts[header] = best


def wrapper(folder: str, name: str, suffix: str) -> str:
    path = Path(folder, name.replace("/", "-")).with_suffix(suffix)
    path.write_text(f"#include <{name}>\n", encoding="utf-8")
    return str(path)


def failures_with(compiler: str, headers: list[str], starts: dict[str, str]) -> int:
    suffix, options = PRECOMPILED[compiler]
    with tempfile.TemporaryDirectory() as folder:
        shared = {name: wrapper(folder, name, ".hpp") for name in set(starts.values())}
        failures = failures_among(
            [compiler, *FLAGS, COMPILED, *options, "-x", "c++-header", path, "-o", path + suffix] for path in shared.values()
        )
        return failures + failures_among(
            [compiler, *FLAGS, "-fsyntax-only", wrapper(folder, name, ".cpp")]
            + ([] if name.endswith(".ipp") else [COMPILED])
            + (["-include", shared[starts[name]]] if name in starts else [])
            for name in headers
        )


def main(arguments: list[str]) -> int:
    paths = [Path(name).resolve() for name in arguments] or sorted(INCLUDE.rglob("*.[hi]pp"))
    headers = [path.relative_to(INCLUDE).as_posix() for path in paths]
    starts = choose_starts([name for name in headers if name.endswith(".hpp")])
    failures = sum(failures_with(compiler, headers, starts) for compiler in PRECOMPILED)
    print(f"{len(headers)} headers, {failures} failures")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
