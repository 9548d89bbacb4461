"""Holds the documented Table 2 figures against what `flowbound reproduce` gives.

Each block between `<!-- reproduce: NAME -->` and `<!-- end -->` in the documents is made from a
run. Seconds depend on the machine, so no block holds them.
"""

import argparse
import csv
import difflib
import re
import tempfile
from pathlib import Path

from shops import flowbound

ROOT = Path(__file__).resolve().parents[2]
DOCUMENTS = [ROOT / "README.md", ROOT / "docs" / "reproduction.md"]
BLOCK = re.compile(r"(?<=<!-- reproduce: )([a-z -]+) -->\n.*?(?=<!-- end -->)", re.DOTALL)

Table = list[list[str]]


def markdown(table: Table) -> str:
    header, *rows = table
    lines = ["| " + " | ".join(cells) + " |" for cells in [header, *rows]]
    lines.insert(1, "|---|" + "--:|" * (len(header) - 1))
    return re.sub(r"(?<= )-(?=\d)", "\N{MINUS SIGN}", "\n".join(lines)) + "\n"


def title(name: str) -> str:
    method, _, variant = name.partition(":")
    if variant == "published":
        return f"{method.upper().replace('-', '_')}, published"
    return f"`{method}`, `{variant}`" if variant else f"`{method}`"


def printed(report: str, start: str) -> Table:
    """The table of the terminal's report whose header starts with these words."""
    lines = report[report.index(f"\n{start}  ") + 1 :].split("\n\n")[0].splitlines()
    header, *rows = (re.split(r" {2,}", line) for line in lines)
    cells = ([title(row[0]), *("" if cell == "-" else cell for cell in row[1:])] for row in rows)
    return [header, *cells]


def overall(report: str) -> Table:
    header = ["Method", "Mean DG %", "Median DG %", "NOS", "Own NOS", "`L` above the optimum"]
    header += ["Mean certified gap %", "Median certified gap %"]
    names, *rows = printed(report, "method")
    seconds = names.index("sec")
    return [header, *(row[:seconds] + row[seconds + 2 :] for row in rows)]


def headline(report: str) -> Table:
    wanted = [
        title(name) for name in ("lr-sp:published", "lr-sp:paper", "lr-sp:sound", "lr-strong")
    ]
    rows = [[*row[:3], row[5]] for row in overall(report) if row[0] in wanted]
    return [
        ["Method", "Mean gap %", "Median gap %", "Shops of 200 with `L` above the optimum"],
        *rows,
    ]


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def by_shape(folder: Path) -> Table:
    names = [f"lr_{m}_{v}" for m in ("sp", "dr") for v in ("published", "paper", "sound")]
    header = [f"{m} {v}" for m in ("SP", "DR") for v in ("published", "`paper`", "`sound`")]

    def cell(row: dict[str, str], name: str) -> str:
        figures = [f"{round(float(row[f'{name}_dg_percent']), 1) + 0.0:.1f}"]
        figures.append(f"{float(row[f'{name}_optimal_of_10']):.0f}")
        if name.endswith("paper"):
            figures.append(row[f"{name}_l_above_optimum"])
        return " / ".join(figures)

    table = [["Problem", "Jobs", "Machines", *header, "`lr-strong`"]]
    for row in rows_of(folder / "table2.csv"):
        cells = [cell(row, name) for name in [*names, "lr_strong"]]
        table.append([row["problem"], row["jobs"], row["machines"], *cells])
    return table


def tests(folder: Path) -> Table:
    pairs: dict[tuple[str, str], dict[str, list[str]]] = {}
    for row in rows_of(folder / "tests.csv"):
        p = row["note"] or ("<0.001" if float(row["p"]) < 0.001 else f"{float(row['p']):.3f}")
        pairs.setdefault((row["first"], row["second"]), {}).setdefault(row["measure"], []).append(p)
    table = [["Compared", "DG", "NOS"]]
    for (first, second), measures in pairs.items():
        cells = [" / ".join(measures[measure]) for measure in ("dg_percent", "optimal_of_10")]
        table.append([f"{title(first)} against {title(second)}", *cells])
    return table


def measure(folder: Path, bare: bool) -> dict[str, Table]:
    """The tables, by the names of their blocks."""
    flags = ["--bare"] if bare else []
    report = flowbound(["reproduce", "--out", str(folder), "--resume", *flags])
    if bare:
        return {"bare": [row for row in overall(report) if "published" not in row[0]]}
    return {
        "headline": headline(report),
        "overall": overall(report),
        "schedules": printed(report, "Schedules from"),
        "bounds": printed(report, "Bounds from"),
        "shapes": by_shape(folder),
        "tests": tests(folder),
    }


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/reproduction", description=__doc__)
    parser.add_argument("--write", action="store_true", help="bring the documents up to date")
    parser.add_argument("--bare", action="store_true", help="the table of bare runs instead")
    parser.add_argument("--out", type=Path, help="keep the runs in this folder, or resume them")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        tables = measure(options.out or Path(scratch), options.bare)

    def fill(block: re.Match[str]) -> str:
        return (
            f"{block[1]} -->\n\n{markdown(tables[block[1]])}\n" if block[1] in tables else block[0]
        )

    texts = {path: path.read_text(encoding="utf-8") for path in DOCUMENTS}
    if missing := tables.keys() - {name for text in texts.values() for name in BLOCK.findall(text)}:
        raise SystemExit(f"the documents have no block for: {', '.join(sorted(missing))}")
    differences: list[str] = []
    for path, text in texts.items():
        measured = BLOCK.sub(fill, text)
        if options.write:
            path.write_text(measured, encoding="utf-8")
        else:
            lines = (text.splitlines(keepends=True), measured.splitlines(keepends=True))
            differences += difflib.unified_diff(*lines, path.name, "reproduce", n=0)
    if differences:
        raise SystemExit("".join(differences) + "The figures differ: run this again with --write.")


if __name__ == "__main__":
    main()
