"""Compiles each header alone, with warnings as errors: by g++, and by clang++ with libc++ and the Windows macros.

Usage: check_headers.py [HEADER]...
"""

import os
import sys
from pathlib import Path

from tools import FLAGS, ROOT, failures_among

WINDOWS_MACROS = ["-Dnear=", "-Dfar=", "-Dsmall=char"]
COMPILERS = [["g++"], ["clang++", "-stdlib=libc++", *WINDOWS_MACROS]]


def main(arguments: list[str]) -> int:
    headers = [Path(name).resolve() for name in arguments] or sorted(ROOT.glob("include/**/*.[hi]pp"))
    # The header is included in an empty unit, because compilers warn of #pragma once in the main file.
    failures = failures_among(
        [*compiler, *FLAGS, "-fsyntax-only", "-include", str(header), "-x", "c++", os.devnull]
        for header in headers
        for compiler in COMPILERS
    )
    print(f"{len(headers)} headers, {failures} failures")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
