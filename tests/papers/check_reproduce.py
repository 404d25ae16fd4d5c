"""Runs reproduce with few replications, and checks its screens and its files.

Usage: check_reproduce.py [EMULATOR] PROGRAM
"""

import csv
import re
import subprocess
import sys
import tempfile
from pathlib import Path

SCREEN_LINES = 45
SCREEN_COLUMNS = 100
# These rest on no simulation, so the number of replications cannot change them.
VERDICTS = [
    "Tables 5-6, with each sample solved from two of its means: agrees in 363 of 368",
    "Table 7, its later breakdowns in minutes: differs in 9 of 9",
    "Table 4, ML and the flat prior: agrees in 12 of 12",
    "Table 6, Weibull lines for n = 5, 20 and 31: agrees in 6 of 6",
    "Table 6, the same as distances to the plotting positions: agrees in 4 of 4",
    "Tables 7-9, hit rates under those censoring laws: cannot be compared",
    "Section 6.2, all 40 turbochargers: differs in 1 of 4",
    "Table 2, the estimates of the example: agrees in 7 of 7",
]


def run(program: list[str], *options: str) -> str:
    command = [*program, "--replications", "5", *options]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def main(program: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        table, page = Path(folder, "figures.csv"), Path(folder, "page.html")
        text = run(program, "--csv", str(table), "--report", str(page))
        with table.open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        html = page.read_text(encoding="utf-8")

    screens = re.split(r"^=+$", text, flags=re.MULTILINE)[1:]
    assert len(screens) == 5
    assert max(screen.count("\n") for screen in screens) <= SCREEN_LINES
    assert max(map(len, text.splitlines())) <= SCREEN_COLUMNS
    for verdict in VERDICTS:
        assert verdict in text, verdict

    assert {row["verdict"] for row in rows} == {"agrees", "differs", "cannot be compared"}
    fluid = next(row for row in rows if row["table"].startswith("Section 5.2"))
    assert fluid["printed"] == "1.4887" and abs(float(fluid["ours"]) - 9 / 4.18) < 1e-8
    assert html.count("<figure>") == 5 and html.count("<tr>") > len(rows)

    full = run(program, "inverse-exponential", "--format", "csv")
    assert "study,figure,used,mean" in full and "figure,printed,ours,verdict" in full


if __name__ == "__main__":
    main(sys.argv[1:])
