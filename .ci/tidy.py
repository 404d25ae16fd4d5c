"""Runs clang-tidy, with clang's warnings, on all the C++ in the checkout.

Usage: tidy.py [UNIT]...

Nearly all the time goes into the Boost and library headers, so the sources are joined into two units. The unit
"programs" holds the whole library, and "tests" sees it as lifetest::compiled, with that library's sources. A release's
programs may not change, and are left out.
"""

import re
import sys
import tempfile
from pathlib import Path

from tools import FLAGS, ROOT, failures_among

TIDY = ["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy"]
ENTRY_POINTS = ["main", "LLVMFuzzerTestOneInput"]
# A main that is renamed or inside a namespace is an ordinary function, which would have to return a value.
PROGRAM_FLAGS = ["-Wno-return-type"]
BUILD_FLAGS = [f"-I{ROOT}/tests", f"-I{ROOT}/examples", "-DLIFETEST_WORKBOOKS"] + [
    f'-DLIFETEST_{name}="text"' for name in ("DATA_DIR", "ANALYZE", "VERSION")
]


def files(*patterns: str) -> list[Path]:
    return [path for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def joined(sources: list[Path]) -> str:
    return "".join(f'#include "{path}"  // NOLINT(bugprone-suspicious-include)\n' for path in sources)


def isolated(programs: list[Path]) -> str:
    """Gives each program a namespace. Its includes come first, so that they stay outside."""
    text = ""
    for path in programs:
        for opening, name in re.findall(r'^#include ([<"])(.+?)[>"]', path.read_text(encoding="utf-8"), re.MULTILINE):
            beside = path.parent / name
            text += joined([beside]) if opening == '"' and beside.exists() else f"#include <{name}>\n"
    return text + "".join(f"namespace program{i} {{\n{joined([path])}}}\n" for i, path in enumerate(programs))


def renamed(sources: list[Path]) -> str:
    """Gives each entry point a name of its own."""
    return "".join(
        "".join(f"#define {name} {name}{i}\n" for name in ENTRY_POINTS)
        + joined([path])
        + "".join(f"#undef {name}\n" for name in ENTRY_POINTS)
        for i, path in enumerate(sources)
    )


def units() -> dict[str, str]:
    tests = files("tests/*/*_test.cpp")
    short = files(
        "examples/models/*.cpp", "tests/docs/*.cpp", "tests/compile_fail/*.cpp", "tests/packaging/consumer/*.cpp"
    )
    rest = [
        path
        for path in files("examples/**/*.cpp", "tests/**/*.cpp")
        if path not in tests + short and not path.parent.name.startswith("release-")
    ]
    programs = isolated([path for path in short if path not in tests]) + renamed(rest)
    return {
        "tests": joined(files("include/lifetest/compiled.cpp") + tests),
        "programs": joined(files("include/**/*.hpp")) + programs,
    }


def main(names: list[str]) -> int:
    texts = units()
    if not texts.keys() >= set(names):
        sys.exit(f"The units are: {', '.join(texts)}")
    commands = []
    with tempfile.TemporaryDirectory() as folder:
        for name in names or texts:
            source = Path(folder, f"{name}.cpp")
            source.write_text(texts[name], encoding="utf-8")
            extra = PROGRAM_FLAGS if name == "programs" else ["-DLIFETEST_COMPILED"]
            commands.append([*TIDY, str(source), "--", *FLAGS, *BUILD_FLAGS, *extra])
        failures = failures_among(commands)
    print(f"{len(commands)} units, {failures} with findings")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
