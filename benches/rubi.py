#!/usr/bin/env python3
"""Runs integrule on the Rubi test suite in its Maxima edition, and prints a row for each folder.

solved    has an answer with no integral left
verified  and that answer passed integrule's check by differentiation
size      the geometric mean of the answers' sizes over those of the suite's answers
<= 2x     the share of the answers that are at most twice the size of the suite's
median    the time for a problem, with reading, checking and printing; p99 is the 99th percentile
Maxima    on a sample, with positive parameters: the share that it answers, which is not checked; its median time
          for those; and the median of its time over integrule's where both answer

Problems for which the suite has no answer in closed form are left out.
"""

import argparse
import json
import shutil
import statistics
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import formulas
import problems
from maxima import Maxima
from problems import BadFile, Problem

COLUMNS = ["problems", "solved", "verified", "size", "<= 2x", "median", "p99"]
MAXIMA_COLUMNS = ["Maxima: tried", "answered", "median", "ratio"]


@dataclass
class Trial:
    is_solved: bool
    is_verified: bool
    size_ratio: float | None
    seconds: float
    is_given_to_maxima: bool = False
    maxima_seconds: float | None = None


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("suite", type=Path, help="a checkout of the suite, one of its folders, or one file")
    add("--integrule", metavar="PROGRAM", help="by default target/release/integrule, or else the installed command")
    add("--depth", type=problems.count, default=1, help="the levels of folders to tell apart (1)")
    add("--sample", type=problems.count, metavar="N", help="try N problems of each folder (all)")
    add("--timeout", type=problems.seconds, default=2, metavar="SECONDS", help="for each problem, in each system (2)")
    add("--maxima", type=problems.count, default=150, metavar="N", help="give Maxima N problems of each folder (150)")
    return parser.parse_args()


def by_folder(suite: Path, depth: int) -> dict[str, list[Problem]]:
    folders: dict[str, list[Problem]] = {}
    for file in problems.files(suite):
        name = "/".join(file.relative_to(suite).parts[: max(depth, 1)]) or file.name
        folders.setdefault(name, []).extend(problems.read(file))
    return folders


def run_integrule(program: str, chosen: Sequence[Problem], timeout: float) -> list[Trial]:
    lines = "".join(f"integrate({problem.integrand}, {problem.variable})\n" for problem in chosen)
    command = [program, "run", "-", "--format", "json", "--jobs", "1", "--timeout", str(timeout)]
    done = subprocess.run(command, input=lines, capture_output=True, encoding="utf-8", check=False)
    records = [json.loads(line) for line in done.stdout.splitlines()]
    if len(records) != len(chosen):
        raise OSError(f"{program} gave {len(records)} results for {len(chosen)} problems: {done.stderr[-500:]}")
    trials = []
    for problem, record in zip(chosen, records, strict=True):
        is_solved = record["status"] == "solved"
        ours, theirs = (formulas.size(record["result"]), formulas.size(problem.answer or "")) if is_solved else (0, 0)
        ratio = ours / theirs if ours and theirs else None
        trials.append(Trial(is_solved, is_solved and record["verified"], ratio, record["micros"] / 1e6))
    return trials


def run_maxima(maxima: Maxima, chosen: list[Problem], trials: list[Trial], count: int, timeout: float) -> None:
    trial_of = {id(problem): trial for problem, trial in zip(chosen, trials, strict=True)}
    for problem in problems.sample(chosen, count):
        if problem.for_maxima:
            trial = trial_of[id(problem)]
            trial.is_given_to_maxima, trial.maxima_seconds = True, maxima.seconds(problem.for_maxima, timeout)


def share(flags: Sequence[bool]) -> str:
    """Rounded down, so that 100% means all."""
    return f"{1000 * sum(flags) // len(flags) / 10:.1f}%" if flags else "-"


def percentile(seconds: Sequence[float], rank: int) -> str:
    return f"{1000 * sorted(seconds)[len(seconds) * rank // 100]:.2f} ms" if seconds else "-"


def cells(trials: Sequence[Trial]) -> list[str]:
    sizes = [trial.size_ratio for trial in trials if trial.size_ratio]
    times = [trial.seconds for trial in trials]
    tried = [trial for trial in trials if trial.is_given_to_maxima]
    answered = [(trial.maxima_seconds, trial) for trial in tried if trial.maxima_seconds]
    ratios = [theirs / ours.seconds for theirs, ours in answered if ours.is_solved and ours.seconds]
    return [
        str(len(trials)),
        share([trial.is_solved for trial in trials]),
        share([trial.is_verified for trial in trials]),
        f"{statistics.geometric_mean(sizes):.2f}" if sizes else "-",
        share([size <= 2 for size in sizes]),
        percentile(times, 50),
        percentile(times, 99),
        str(len(tried)),
        share([trial.maxima_seconds is not None for trial in tried]),
        percentile([theirs for theirs, _ in answered], 50),
        f"{statistics.median(ratios):.1f}x" if ratios else "-",
    ]


def benchmark(options: argparse.Namespace, maxima: Maxima | None) -> None:
    built = Path(__file__).resolve().parent.parent / "target/release/integrule"
    program = shutil.which(options.integrule) if options.integrule else shutil.which(built) or shutil.which("integrule")
    if program is None:
        raise OSError(f"cannot find {options.integrule or 'integrule'}; build it with `cargo build --release`")
    folders = by_folder(options.suite, options.depth)
    columns, width = COLUMNS + (MAXIMA_COLUMNS if maxima else []), max(map(len, ["folder", *folders]))

    def show(name: str, row: Sequence[str]) -> None:
        padded = (cell.rjust(max(len(column), 9)) for column, cell in zip(columns, row, strict=False))
        print(name.ljust(width), *padded, sep="  ", flush=True)

    show("folder", columns)
    everything = []
    for name, listed in folders.items():
        chosen = problems.sample([problem for problem in listed if problem.answer], options.sample)
        trials = run_integrule(program, chosen, options.timeout)
        if maxima:
            run_maxima(maxima, chosen, trials, options.maxima, options.timeout)
        show(name, cells(trials))
        everything += trials
    if len(folders) > 1:
        show("all", cells(everything))
    print(f"left out, with no known answer: {sum(not own.answer for listed in folders.values() for own in listed)}")


def main() -> int:
    options = arguments()
    program = shutil.which("maxima") if options.maxima else None
    maxima = Maxima(program) if program else None
    try:
        benchmark(options, maxima)
    except (BadFile, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    finally:
        if maxima:
            maxima.close()
    return 0


if __name__ == "__main__":
    sys.exit(main())
