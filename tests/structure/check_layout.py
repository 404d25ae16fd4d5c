"""Checks the order of the library's folders, their sizes, that no public header names an engine, and that the laws
of the literature use nothing internal.

Usage: check_layout.py LIBRARY_FOLDER
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Optional

# A file may include from its own folder or an earlier one. A subfolder that is not listed counts as its parent.
ORDER = [
    "core",
    "numerics",
    "numerics/vector",
    "numerics/search",
    "numerics/special",
    "numerics/approximation",
    "numerics/quadrature",
    "numerics/linear",
    "numerics/cubature",
    "distributions",
    "literature",
    "schemes",
    "priors",
    "losses",
    "model",
    "likelihood",
    "existence",
    "models",
    "laws",
    "engines",
    "estimation",
    "prediction",
    "diagnostics",
    "study",
    "io",
    "compiled",
]
ENGINES = ["engines/nested", "engines/lattice"]
ENGINE_USERS = ["engines", "compiled"]
# The files directly in these folders are public, and those in their subfolders are not.
PUBLIC = [
    "core",
    "distributions",
    "literature",
    "schemes",
    "priors",
    "losses",
    "models",
    "estimation",
    "prediction",
    "diagnostics",
    "study",
    "io",
    "io/report",
]
MOST_FILES = 30

ENGINE_NAME = re.compile(r"lattice|multivariate|(?<![a-z])nested_\w*", re.IGNORECASE)
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])(.+?)[>"]')


def innermost(folders: list[str], file: Path) -> Optional[str]:
    """The deepest of the folders that holds the file."""
    holders = [folder for folder in folders if file.is_relative_to(folder)]
    return max(holders, key=len) if holders else None


def included_by(library: Path, file: Path, line: str) -> Optional[Path]:
    """The file of the library that this line of `file` includes."""
    directive = INCLUDE.match(line)
    if not directive:
        return None
    delimiter, name = directive.groups()
    path = (library / file.parent / name).resolve()
    if delimiter == "<" or not path.exists():
        path = (library.parent / name).resolve()
    return path.relative_to(library) if path.is_relative_to(library) else None


def objection(file: Path, included: Path) -> Optional[str]:
    """Why the file may not include the other. A file at the top level may include anything."""
    own, other = innermost(ORDER, file), innermost(ORDER, included)
    if own is None:
        return None
    own_engine, other_engine = innermost(ENGINES, file), innermost(ENGINES, included)
    if other_engine and own not in ENGINE_USERS:
        return "only engines/ and compiled/ may see inside an engine"
    if own_engine and other_engine and own_engine != other_engine:
        return "one engine may not see the other"
    if own_engine and other == "models":
        return "an engine may see a model only through the interface in model/"
    if other is None or ORDER.index(other) > ORDER.index(own):
        return f"{own}/ may include only from itself and earlier folders"
    return None


def problems_in(library: Path, file: Path) -> Iterator[str]:
    is_public = file.parent.as_posix() in PUBLIC
    for number, line in enumerate((library / file).read_text(encoding="utf-8").splitlines(), start=1):
        place = f"{file.as_posix()}:{number}"
        if (included := included_by(library, file, line)) and (reason := objection(file, included)):
            yield f"{place}: includes {included.as_posix()}, but {reason}"
        if file.parent.as_posix() == "literature" and "detail" in line:
            yield f"{place}: has 'detail', but these laws may use only what a user's may"
        if is_public and (name := ENGINE_NAME.search(line)):
            yield f"{place}: has '{name[0]}', but a public header may not name an engine"


def problems(library: Path) -> Iterator[str]:
    library = library.resolve()
    files = sorted(path.relative_to(library) for path in library.rglob("[!.]*") if path.is_file())
    if not files:
        yield f"{library} holds no files"
    for folder, count in Counter(file.parent for file in files).items():
        if folder != Path() and innermost(ORDER, folder) is None:
            yield f"{folder.as_posix()}/ has no place in the order of the folders"
        if count > MOST_FILES:
            yield f"{folder.as_posix()}/ holds {count} files, but may hold at most {MOST_FILES}"
    for file in files:
        yield from problems_in(library, file)


def main(library: Path) -> int:
    found = list(problems(library))
    print(*found, f"{len(found)} problems", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
