#!/usr/bin/env python3
"""Times `cmdsig generate` beside `flatc --cpp`, and what a generated header adds to a compile.

Both tools get the same number of 11-word structs. Runs alternate, and each figure is the least
elapsed time of its runs.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

COUNTS = (1, 1_000, 10_000)
# The 11 words: six of constants and an indexed draw.
CONSTANTS = ("a", "b", "c", "d", "e", "f")
DRAW = ("index_count", "instance_count", "first_index", "base_vertex", "first_instance")


@dataclass(frozen=True)
class Cost:
    milliseconds: float
    mebibytes: float


def cmdsig_schema(count: int) -> str:
    fields = " ".join(f"u32 {name};" for name in CONSTANTS)
    return "".join(
        f"signature S{i} {{ constant data (root_parameter = 0) {{ {fields} }} draw_indexed; }}\n"
        for i in range(count)
    )


def flatc_schema(count: int) -> str:
    fields = " ".join(f"{name}:uint;" for name in CONSTANTS + DRAW)
    return "".join(f"struct S{i} {{ {fields} }}\n" for i in range(count))


def cost_of(command: list[str], folder: Path) -> Cost:
    """One run into an empty `out`, since cmdsig would skip a file that has not changed."""
    shutil.rmtree(folder / "out", ignore_errors=True)
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command)} failed")
    return Cost(1000 * (time.perf_counter() - start), usage.ru_maxrss / 1024)


def least_costs(commands: list[list[str]], folder: Path, runs: int) -> list[Cost]:
    rounds = [[cost_of(command, folder) for command in commands] for _ in range(runs)]
    return [min(costs, key=lambda cost: cost.milliseconds) for costs in zip(*rounds, strict=True)]


def megabytes_written(command: list[str], folder: Path) -> float:
    cost_of(command, folder)
    return sum(file.stat().st_size for file in (folder / "out").iterdir()) / 1e6


def compare_generators(cmdsig: str, folder: Path, runs: int) -> None:
    ours = [cmdsig, "generate", "s.cmdsig", "-o", "out", "--emit", "cpp,hlsl,glsl"]
    theirs = ["flatc", "--cpp", "-o", "out", "s.fbs"]
    print("| structs | cmdsig: C++, HLSL, GLSL | flatc: C++ | ratio | peak memory | written |")
    print("| ---: | ---: | ---: | ---: | ---: | ---: |")
    for count in COUNTS:
        (folder / "s.cmdsig").write_text(cmdsig_schema(count))
        (folder / "s.fbs").write_text(flatc_schema(count))
        mine, flatc = least_costs([ours, theirs], folder, runs if count > 1 else 10 * runs)
        # A child's peak counts the pages of this script, from before it starts its own program.
        memory = f"{mine.mebibytes:.0f} and {flatc.mebibytes:.0f} MiB" if count > 1 else ""
        print(
            f"| {count:,} | {mine.milliseconds:.1f} ms | {flatc.milliseconds:.1f} ms "
            f"| {mine.milliseconds / flatc.milliseconds:.2f} | {memory} "
            f"| {megabytes_written(ours, folder):.2f} and "
            f"{megabytes_written(theirs, folder):.2f} MB |"
        )


def measure_include(cmdsig: str, folder: Path, runs: int) -> None:
    (folder / "ten.cmdsig").write_text(cmdsig_schema(10))
    subprocess.run([cmdsig, "generate", "ten.cmdsig", "-o", "."], cwd=folder, check=True)
    (folder / "with.cpp").write_text('#include "ten.hpp"\n')
    (folder / "without.cpp").write_text("")
    print()
    for compiler in ("g++", "clang++"):
        commands = [[compiler, "-std=c++17", "-c", name] for name in ("with.cpp", "without.cpp")]
        included, empty = least_costs(commands, folder, runs)
        added = included.milliseconds - empty.milliseconds
        print(f"A header of ten signatures adds {added:.0f} ms to an empty file under {compiler}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cmdsig", nargs="?", default="build/bin/cmdsig", help="an optimised build")
    parser.add_argument("--runs", type=int, default=7)
    options = parser.parse_args()
    os.environ["CCACHE_DISABLE"] = "1"
    cmdsig = str(Path(options.cmdsig).resolve())
    with tempfile.TemporaryDirectory() as folder:
        compare_generators(cmdsig, Path(folder), options.runs)
        measure_include(cmdsig, Path(folder), options.runs)


if __name__ == "__main__":
    main()
