"""Measures a command as a whole process. Peak memory needs GNU time."""

import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Timing:
    """In seconds."""

    wall: float
    cpu: float


def _children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timing(command: Command, status: int = 0) -> Timing:
    """Runs it once, and ends the benchmark unless it exits with `status`."""
    cpu, wall = _children_cpu(), time.perf_counter()
    done = subprocess.run(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False
    )
    if done.returncode != status:
        sys.exit(f"{' '.join(map(str, command))} ended with status {done.returncode}, not {status}")
    return Timing(time.perf_counter() - wall, _children_cpu() - cpu)


def timing_and_peak(command: Command, status: int = 0) -> tuple[Timing, float]:
    """The peak is in MiB. GNU time starts it, since a direct child is charged for our memory."""
    with tempfile.NamedTemporaryFile("r") as note:
        took = timing(["time", "--quiet", "--format=%M", f"--output={note.name}", *command], status)
        return took, int(note.read()) / 1024
