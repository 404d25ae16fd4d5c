"""Compiles each header alone, with warnings as errors: by g++, and by clang++ with libc++ and the macros of <windows.h>.

Usage: check_headers.py [HEADER]...

To save time a header is compiled after others that it includes anyway, so a missing #include still shows: a few
much-used ones are precompiled, and a chain of headers that include each other shares a unit. All are checked as
lifetest::compiled sees them, which is the stricter but for the order in which a seam's definitions are read. That
is checked on the graph of the includes.

Most of the time would go into instantiating the same function templates at the end of every unit. So a unit stops at
its last line, by a fatal error of our own that any earlier one hides. They are instantiated once: by clang++ in a unit of
all the headers, and by g++ in the tests' build.
"""

import re
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tools import FLAGS, ROOT, Result, failures_among, succeeded

INCLUDE = ROOT / "include"


class Compiler(NamedTuple):
    name: str
    suffix: str  # Of a precompiled header.
    precompiling_cost: int  # How many headers must start from one before it pays to precompile it.
    options: list[str]
    needs_whole_unit: bool = False


END = "the whole unit was read"
WINDOWS_MACROS = ["-Dnear=", "-Dfar=", "-Dsmall=char"]
COMPILERS = [
    # The heap size is in kB: collecting garbage takes a fifth of the time.
    Compiler("g++", ".gch", 8, ["--param=ggc-min-heapsize=1000000"]),
    Compiler("clang++", ".pch", 3, ["-stdlib=libc++", *WINDOWS_MACROS], needs_whole_unit=True),
]


@cache
def includes_of(name: str) -> list[str]:
    return re.findall(r"^#include <(.+?)>", (INCLUDE / name).read_text(encoding="utf-8"), re.MULTILINE)


def is_read_in_order(first: str) -> bool:
    """Header-only, a header may be met again while it is open only at its last line, where it includes a .ipp."""
    seen: set[str] = set()

    def read(name: str, open_files: list[str]) -> bool:
        if name in open_files:
            in_order = open_files[open_files.index(name) + 1].endswith(".ipp")
            if not in_order:
                print(f"FAILED: from {first}, {open_files[-1]} is read before {name}, which it needs")
            return in_order
        if name in seen or not name.startswith("lifetest/"):
            return True
        seen.add(name)
        return all(read(other, [*open_files, name]) for other in includes_of(name))

    return read(first, [])


@cache
def reached_from(name: str) -> frozenset[str]:
    if not name.startswith("lifetest/"):
        return frozenset()
    direct = [other for other in includes_of(name) if not other.endswith(".ipp")]
    return frozenset(direct).union(*map(reached_from, direct))


@cache
def cost(name: str) -> int:
    """A rough measure of the time to compile it."""
    return sum(8 if other.startswith("boost/") else 1 for other in reached_from(name))


def dearest(names: Iterable[str]) -> str:
    return max(sorted(names), key=cost, default="")


def wrapper(folder: str, names: list[str], suffix: str, last_line: str = "") -> str:
    path = Path(folder, names[-1].replace("/", "-") + suffix)
    path.write_text("".join(f"#include <{name}>\n" for name in names) + last_line, encoding="utf-8")
    return str(path)


def choose_starts(headers: set[str], precompiling_cost: int) -> dict[str, str]:
    """Maps a header to the one that it starts from, adding the most useful start while any pays for itself."""
    starts = dict.fromkeys(headers, "")
    while True:
        savings: Counter[str] = Counter()
        for header in sorted(headers):
            for start in sorted(reached_from(header)):
                savings[start] += max(0, cost(start) - cost(starts[header]))
        gains = {start: saved - precompiling_cost * cost(start) for start, saved in savings.items()}
        best = max(gains, key=gains.__getitem__, default="")
        if gains.get(best, 0) <= 0:
            return starts
        starts.update({name: best for name in headers if best in reached_from(name) and cost(best) > cost(starts[name])})


def chains(starts: dict[str, str]) -> list[list[str]]:
    """Lists of headers with the same start, each of which includes all those before it."""
    left, found = set(starts), []
    while left:
        chain = [dearest(left)]
        while below := {name for name in reached_from(chain[0]) & left if starts[name] == starts[chain[0]]}:
            chain.insert(0, dearest(below))
        left.difference_update(chain)
        found.append(chain)
    return found


def was_read_to_the_end(result: Result) -> bool:
    return succeeded(result) or END in result.stdout


def failures_with(compiler: Compiler, headers: set[str]) -> int:
    starts = choose_starts(headers, compiler.precompiling_cost)
    command = [compiler.name, *FLAGS, "-DLIFETEST_COMPILED", *compiler.options]
    with tempfile.TemporaryDirectory() as folder:
        shared = {name: wrapper(folder, [name], ".hpp") for name in set(starts.values()) if name}
        failures = failures_among(
            [*command, "-x", "c++-header", path, "-o", path + compiler.suffix] for path in shared.values()
        )
        units = [
            [*command, "-fsyntax-only", "-Wfatal-errors", wrapper(folder, chain, ".cpp", f'static_assert(false, "{END}");')]
            + (["-include", shared[starts[chain[0]]]] if starts[chain[0]] else [])
            for chain in chains(starts)
        ]
        if compiler.needs_whole_unit:
            units.insert(0, [*command, "-fsyntax-only", wrapper(folder, sorted(headers), ".whole.cpp")])
        return failures + failures_among(units, was_read_to_the_end)


def main(arguments: list[str]) -> int:
    paths = [Path(name).resolve() for name in arguments] or INCLUDE.rglob("*.[hi]pp")
    headers = {path.relative_to(INCLUDE).as_posix() for path in paths}
    failures = sum(not is_read_in_order(name) for name in sorted(headers) if name.endswith(".hpp"))
    failures += sum(failures_with(compiler, headers) for compiler in COMPILERS)
    print(f"{len(headers)} headers, {failures} failures")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
