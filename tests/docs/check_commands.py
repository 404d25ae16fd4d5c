"""Runs every command in the docs' console blocks on the example data, and checks the output shown below it.

Usage: check_commands.py CHECKOUT [EMULATOR] ANALYZE

A line of "..." stands for any number of lines.
"""

import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

BLOCK = re.compile(r"^```console\n(.*?)^```", re.MULTILINE | re.DOTALL)


def transcripts(page: Path) -> Iterator[tuple[list[str], list[str]]]:
    for block in BLOCK.findall(page.read_text(encoding="utf-8")):
        for transcript in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
            command, *shown = transcript.rstrip("\n").split("\n")
            yield shlex.split(command), shown


def output_of(words: list[str], analyze: list[str], folder: str) -> str:
    if words[0] == "cat":
        return Path(folder, words[1]).read_text(encoding="utf-8")
    assert words[0] == "analyze", words
    command = [*analyze, *words[1:]]
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def main(root: Path, analyze: list[str]) -> int:
    count = wrong = 0
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(root / "examples/data", folder, dirs_exist_ok=True)
        for page in [root / "README.md", *sorted(root.glob("docs/**/*.md"))]:
            for words, shown in transcripts(page):
                output = output_of(words, analyze, folder)
                pattern = "".join(r"(.*\n)*?" if line == "..." else re.escape(line) + "\n" for line in shown or ["..."])
                count += 1
                if not re.fullmatch(pattern, output):
                    wrong += 1
                    print(f"{page.relative_to(root)}: {shlex.join(words)} prints something else:\n{output}")
    print(f"{count} commands, {wrong} wrong")
    return 1 if wrong or not count else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
