"""Builds programs, runs them in turn, checks that they agree and measures them."""

import argparse
import itertools
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Optional, Union

BENCHES = Path(__file__).resolve().parent
TIMEOUT = 300
DECIMAL = re.compile(r"(?<![\w.])(?:\d+\.\d*|\.\d+|\d+(?=e))(?:e[-+]?\d{1,3})?(?![\w.])")

Command = list[Union[str, Path]]


class Failure(Exception):
    """A program did not compile, did not finish or gave a different answer."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Run:
    cost: Cost
    output: str


def execute(command: Command, folder: Path, stdin: Optional[Path], timeout: float) -> Run:
    """Runs a command to its end, and measures its processor time and peak resident memory."""
    with (
        open(stdin or os.devnull, "rb") as source,
        tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output,
        tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as errors,
        tempfile.NamedTemporaryFile("r") as peak,
    ):
        # Linux counts a parent's size in its child's peak, so the parent has to be small.
        measured = [find_executable("time"), "--format=%M", f"--output={peak.name}", *command]
        process = subprocess.Popen(measured, cwd=folder, stdin=source, stdout=output, stderr=errors, start_new_session=True)
        timer = threading.Timer(timeout, os.killpg, [process.pid, signal.SIGKILL])
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
            timed_out = timer.finished.is_set()
        except KeyboardInterrupt:
            os.killpg(process.pid, signal.SIGKILL)
            raise
        finally:
            timer.cancel()
        process.returncode = code = os.waitstatus_to_exitcode(status)
        if code != 0:
            errors.seek(0)
            ending = f"signal {-code}" if code < 0 else f"status {code}"
            reason = f"no end after {timeout:g} s" if timed_out else ending
            raise Failure(f"{reason}\n{errors.read(2000)}".rstrip())
        output.seek(0)
        cost = Cost(usage.ru_utime + usage.ru_stime, int(peak.read()) / 2**10)
        return Run(cost, output.read())


@dataclass(frozen=True)
class System:
    name: str
    # The command that compiles a source file to an output file.
    compile: Callable[[Path, Path], Command]
    # The command that runs that output file.
    launch: Callable[[Path], Command]

    def build(self, source: Path, scratch: Path, timeout: float) -> Command:
        output = scratch / self.name.replace(" ", "-")
        try:
            execute(self.compile(source, output), source.parent, None, timeout)
        except Failure as failure:
            raise Failure(f"{self.name}, compiling: {failure}") from None
        return self.launch(output)

    def run(self, command: Command, source: Path, timeout: float, stdin: Optional[Path] = None) -> Run:
        stdin = stdin or source.with_suffix(".in")
        try:
            return execute(command, source.parent, stdin if stdin.exists() else None, timeout)
        except Failure as failure:
            raise Failure(f"{self.name}: {failure}") from None


def find_executable(name: str) -> str:
    path = shutil.which(name)
    if path is None:
        raise Failure(f"cannot find the executable {name}")
    return os.path.abspath(path)


def leveret(executable: Optional[str]) -> System:
    if executable is None:
        if subprocess.run([find_executable("cargo"), "build", "--release"], cwd=BENCHES.parent).returncode:
            raise Failure("cargo could not build Leveret")
        executable = str(BENCHES.parent / os.environ.get("CARGO_TARGET_DIR", "target") / "release/leveret")
    path = find_executable(executable)
    return System("Leveret", lambda source, output: [path, "build", source, "-o", output], lambda output: [output])


def answer(output: str, ignore: Optional[re.Pattern[str]] = None) -> list[str]:
    """The lines to compare, with each decimal in one spelling, since 1e-4 and 0.0001 are both right."""
    lines = (line for line in output.splitlines() if not (ignore and ignore.search(line)))
    return [DECIMAL.sub(lambda match: repr(float(match[0])), line) for line in lines]


def check_agreement(answers: list[tuple[str, list[str]]]) -> None:
    (first_name, first), *others = answers
    for name, other in others:
        for expected, got in itertools.zip_longest(first, other, fillvalue="(end of output)"):
            if expected != got:
                raise Failure(f"the answers differ\n  {first_name}: {expected[:200]}\n  {name}: {got[:200]}")


def measure(
    entrants: list[tuple[System, Path]],
    runs: int,
    scratch: Path,
    timeout: float = TIMEOUT,
    answer: Callable[[str], list[str]] = answer,
    stdin: Optional[Path] = None,
    commands: Optional[list[Command]] = None,
) -> list[Cost]:
    """The best cost of each system on its source. They take turns, so that drift affects all alike.

    `stdin` takes the place of the sources' own input, and `commands` that of building them.
    """
    commands = commands or [system.build(source, scratch, timeout) for system, source in entrants]
    costs: list[list[Cost]] = [[] for _ in entrants]
    answers = []
    for _ in range(runs):
        for (system, source), command, samples in zip(entrants, commands, costs):
            run = system.run(command, source, timeout, stdin)
            samples.append(run.cost)
            answers.append((system.name, answer(run.output)))
        check_agreement(answers)
        del answers[1:]
    return [Cost(min(c.seconds for c in samples), min(c.megabytes for c in samples)) for samples in costs]


def print_row(cells: list[str]) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_headings(headings: list[str]) -> None:
    print_row(headings)
    print_row(["---"] + ["---:"] * (len(headings) - 1))


def run_benchmark(description: Optional[str], report: Callable[[System, int, Path], None]) -> int:
    """The whole command line of a benchmark. `report` gets Leveret, the number of runs and a scratch folder."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--runs", metavar="N", type=int, default=5, help="take the best of N runs (default: 5)")
    parser.add_argument("--leveret", metavar="PATH", help="the compiler to use (default: build it with cargo)")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be positive")
    with tempfile.TemporaryDirectory(prefix="leveret-bench-") as scratch:
        try:
            report(leveret(options.leveret), options.runs, Path(scratch))
        except Failure as failure:
            print(f"{parser.prog}: {failure}", file=sys.stderr)
            return 1
    return 0
