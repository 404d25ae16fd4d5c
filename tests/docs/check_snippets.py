"""Checks that every C++ block in the docs is an excerpt of a file that the tests compile, and every text block that
follows a line <!-- output: PATH --> an excerpt of what such a program must print.

Usage: check_snippets.py CHECKOUT
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

BLOCK = re.compile(r"^[ \t]*```(?:cpp|c\+\+)[ \t]*\n(.*?)(?:^[ \t]*```|\Z)", re.MULTILINE | re.DOTALL)
MARKER = re.compile(r"<!-- snippet: (\S+) -->\s*\Z")
OUTPUT = re.compile(r"<!-- output: (\S+\.out) -->\s*```text\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMPILED = re.compile(r"(include|examples|tests(?!/compile_fail))/.*\.[ch]pp")


def unindented(text: str) -> str:
    return "\n" + "".join(line.strip() + "\n" for line in text.splitlines())


def problems(root: Path, page: Path) -> Iterator[str]:
    text = page.read_text(encoding="utf-8")
    for block in BLOCK.finditer(text):
        before = text[: block.start()]
        place = f"{page.relative_to(root)}:{len(before.splitlines()) + 1}"
        marker = MARKER.search(before)
        if not marker:
            yield f"{place}: a C++ block must follow a line <!-- snippet: PATH -->"
        elif not COMPILED.fullmatch(marker[1]) or not (root / marker[1]).is_file():
            yield f"{place}: {marker[1]} is not a file that the tests compile"
        elif unindented(block[1]) not in unindented((root / marker[1]).read_text(encoding="utf-8")):
            yield f"{place}: the block is not consecutive lines of {marker[1]}"
    for name, shown in OUTPUT.findall(text):
        if unindented(shown) not in unindented((root / name).read_text(encoding="utf-8")):
            yield f"{page.relative_to(root)}: the output is not consecutive lines of {name}"


def main(root: Path) -> int:
    pages = [*root.glob("README.md"), *sorted(root.glob("docs/**/*.md"))]
    found = [problem for page in pages for problem in problems(root, page)]
    print(*found, f"{len(pages)} pages, {len(found)} problems", sep="\n")
    return 1 if found or not pages else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
