"""Counts how often the first underline lies inside a generated slip, for pfun and for ocamlc."""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from programs import Item, read, write
from spoil import CONTROL, spoiled

Span = tuple[int, int, int]
HERE = Path(__file__).parent


def pfun_errors(binary: str, programs: list[list[Item]], folder: Path) -> list[list[Span]]:
    paths = [folder / f"{index:05}.pfun" for index in range(len(programs))]
    for path, program in zip(paths, programs):
        path.write_text(write(program, ocaml=False)[0])
    run = subprocess.run([binary, "check", "--json", *paths], capture_output=True, text=True, check=False)
    reports = {Path(report["file"]).name: report for report in map(json.loads, run.stdout.splitlines())}
    errors = [[it["range"] for it in reports[path.name]["diagnostics"] if it["severity"] == "error"] for path in paths]
    return [[(it["start"]["line"], it["start"]["column"] - 1, it["end"]["column"] - 1) for it in each] for each in errors]


def ocaml_error(program: list[Item], folder: Path) -> Span | None:
    path = folder / "program.ml"
    path.write_text(write(program, ocaml=True)[0])
    run = subprocess.run(["ocamlc", "-i", "-w", "-a", path], capture_output=True, text=True, check=False)
    if run.returncode == 0:
        return None
    place = re.search(r"line (\d+), characters (\d+)-(\d+)", run.stderr)
    if place is None or "Syntax error" in run.stderr or "Unbound" in run.stderr:
        sys.exit(f"The translation is at fault:\n{run.stderr}")
    return int(place[1]), int(place[2]), int(place[3])


def lies_inside(error: Span, slip: Span) -> bool:
    return error[0] == slip[0] and slip[1] <= error[1] and error[2] <= slip[2]


def describe(kind: str, program: list[Item], error: Span) -> str:
    text, slip = write(program, ocaml=False)
    lines = text.splitlines()
    for (line, start, end), mark in sorted([(slip, "~"), (error, "^")], reverse=True):
        lines.insert(line, " " * start + mark * (end - start))
    return "\n".join([f"-- {kind}", *lines, ""])


def measure(options: argparse.Namespace, folder: Path) -> dict[str, Counter[str]]:
    programs = read((HERE / f"{options.set}.txt").read_text())
    if any(pfun_errors(options.pfun, programs, folder)):
        sys.exit("A program has an error before it is spoiled.")
    chance = random.Random(options.seed)
    versions = [version for program in programs for version in spoiled(program, chance)]
    counts: dict[str, Counter[str]] = {}
    for (kind, program), errors in zip(versions, pfun_errors(options.pfun, [it for _, it in versions], folder)):
        theirs = None if options.alone else ocaml_error(program, folder)
        if not options.alone and bool(theirs) != bool(errors):
            sys.exit("Only one of the two rejects this:\n" + write(program, ocaml=False)[0])
        if not errors:
            continue
        is_hit = lies_inside(errors[0], write(program, ocaml=False)[1])
        is_their_hit = theirs is not None and lies_inside(theirs, write(program, ocaml=True)[1])
        is_astray = errors[0][0] < write(program, ocaml=False)[1][0]
        for row in [kind] if kind == CONTROL else [kind, "all six"]:
            tally = {"slips": 1, "pfun": is_hit, "ocamlc": is_their_hit, "one": len(errors) == 1, "astray": is_astray}
            counts.setdefault(row, Counter()).update({key: int(value) for key, value in tally.items()})
        if options.misses and not is_hit:
            print(describe(kind, program, errors[0]))
    print(f"{len(programs)} programs, {len(versions)} spoiled versions; those that still type are left out.\n")
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", choices=sorted(path.stem for path in HERE.glob("*.txt")))
    parser.add_argument("--pfun", default="pfun", help="the binary to measure")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--misses", action="store_true", help="show each slip (~) that the underline (^) misses")
    parser.add_argument("--alone", action="store_true", help="leave out ocamlc")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        counts = measure(options, Path(folder))
    print("| slip | programs | pfun | ocamlc | pfun gives one error | pfun blames an earlier, sound definition |")
    print("|---|---|---|---|---|---|")
    for row, count in sorted(counts.items(), key=lambda entry: (entry[0] == CONTROL, entry[0] == "all six", entry[0])):
        ours, theirs, one = (f"{100 * count[key] / count['slips']:.1f}%" for key in ("pfun", "ocamlc", "one"))
        print(f"| {row} | {count['slips']} | {ours} | {'' if options.alone else theirs} | {one} | {count['astray']} |")


if __name__ == "__main__":
    main()
