"""Checks that a misuse fails to compile with a short message that starts in the user's file and names the concept.

A comment "// The message names X." in the source asks for X as well.

Usage: check_message.py CONCEPT.cpp COMPILER [FLAG]...
"""

import os
import re
import subprocess
import sys
from pathlib import Path

# Compilers list every overload, with about ten lines for each.
MOST_LINES = 80


def main(source: Path, compiler: list[str]) -> int:
    command = [*compiler, "-std=c++20", "-fsyntax-only", "-fdiagnostics-color=never", "-DMISUSE", str(source)]
    result = subprocess.run(command, capture_output=True, text=True, env={**os.environ, "LC_ALL": "C"}, check=False)
    lines = result.stderr.splitlines()
    errors = [line for line in lines if " error: " in line and "note: " not in line]
    blamed = {line.split(":")[1] for line in errors if line.startswith(str(source))}
    reasons = [line for line in lines if re.search("satisf|evaluated to", line)]
    rules = {
        "compilation must fail": result.returncode != 0,
        "the first error must be in the user's file": bool(errors) and errors[0].startswith(str(source)),
        "no other line of it may be blamed": len(blamed) == 1,
        f"the message must name {source.stem}": any(re.search(rf"\b{source.stem}[<']", line) for line in reasons),
        f"the message must be at most {MOST_LINES} lines": len(lines) <= MOST_LINES,
    }
    for name in re.findall(r"// The message names (\w+)\.", source.read_text()):
        rules[f"the message must name {name}"] = name in result.stderr
    broken = [rule for rule, holds in rules.items() if not holds]
    print(result.stderr, f"{len(lines)} lines", *broken, sep="\n")
    return 1 if broken else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
