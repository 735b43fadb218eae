"""Running isotrope and other programs, with their time and peak memory."""

import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flint import fmpz

sys.set_int_max_str_digits(0)
Matrix = list[list[int]]
ROOT = Path(__file__).parents[1]
BINARY = str(Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release" / "isotrope")


@dataclass
class Settings:
    seed: int
    limit: float
    pattern: str


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str

    def json(self) -> Any:
        return json.loads(self.output)


def watch_memory(pid: int, peak: list[float]) -> None:
    """A child's own accounting starts from its parent's size, so the kernel's mark is polled instead."""
    try:
        while match := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text()):
            peak[0] = int(match[1]) / 1024
            time.sleep(0.01)
    except OSError:
        pass


def execute(command: list[str], text: str, limit: float | None = None) -> Run:
    with tempfile.TemporaryFile("w+") as given, tempfile.TemporaryFile("w+") as written:
        given.write(text)
        given.seek(0)
        peak, start = [0.0], time.perf_counter()
        with subprocess.Popen(command, stdin=given, stdout=written, stderr=subprocess.DEVNULL) as process:
            threading.Thread(target=watch_memory, args=(process.pid, peak), daemon=True).start()
            timer = threading.Timer(limit or 86400, process.kill)
            timer.start()
            status = process.wait()
            timer.cancel()
        seconds = time.perf_counter() - start
        if status:
            raise TimeoutError if limit and seconds >= limit else RuntimeError(f"{command}: status {status}")
        written.seek(0)
        return Run(seconds, peak[0], written.read())


def isotrope(arguments: str, text: str = "") -> Run:
    """The best of three runs, unless one takes over a second."""
    runs = [execute([BINARY, "--quiet", *arguments.split()], text)]
    while len(runs) < 3 and runs[0].seconds < 1:
        runs.append(execute([BINARY, "--quiet", *arguments.split()], text))
    return min(runs, key=lambda run: run.seconds)


def generate(recipe: str, seed: int) -> str:
    return execute([BINARY, "generate", *recipe.split(), "--seed", str(seed)], "").output


def integers(rows: list[list[str]]) -> Matrix:
    return [[int(fmpz(x)) for x in row] for row in rows]


def from_text(text: str) -> Matrix:
    return integers([row.split() for row in re.findall(r"\[([^\[\]]+)\]", text)])


def to_text(matrix: Matrix) -> str:
    return "[" + "\n".join("[" + " ".join(str(fmpz(x)) for x in row) + "]" for row in matrix) + "]"


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 10 else f"{value:.2g}"


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
