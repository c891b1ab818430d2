#!/usr/bin/env python3
"""Times `cmdsig generate` beside `flatc --cpp`, and what a generated header adds to a compile.

Both tools get the same number of 11-word structs. Runs alternate, and each figure is the least
elapsed time of its runs.
"""

import argparse
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from process import Command, timing, timing_and_peak

COUNTS = (1, 1_000, 10_000)
# The 11 words: six of constants and an indexed draw.
CONSTANTS = ("a", "b", "c", "d", "e", "f")
DRAW = ("index_count", "instance_count", "first_index", "base_vertex", "first_instance")


def cmdsig_schema(count: int) -> str:
    fields = " ".join(f"u32 {name};" for name in CONSTANTS)
    return "".join(
        f"signature S{i} {{ constant data (root_parameter = 0) {{ {fields} }} draw_indexed; }}\n"
        for i in range(count)
    )


def flatc_schema(count: int) -> str:
    fields = " ".join(f"{name}:uint;" for name in CONSTANTS + DRAW)
    return "".join(f"struct S{i} {{ {fields} }}\n" for i in range(count))


def afresh(command: Command) -> Command:
    """Empties `out`, since cmdsig would skip a file that has not changed."""
    shutil.rmtree("out", ignore_errors=True)
    return command


def least_milliseconds(commands: list[Command], runs: int) -> list[float]:
    rounds = [[timing(afresh(command)).wall for command in commands] for _ in range(runs)]
    return [1000 * min(times) for times in zip(*rounds, strict=True)]


def footprint(command: Command) -> str:
    _, peak = timing_and_peak(afresh(command))
    written = sum(file.stat().st_size for file in Path("out").iterdir())
    return f"{peak:.0f} MiB, writes {written / 1e6:.2f} MB"


def compare_generators(cmdsig: Path, runs: int) -> None:
    ours: Command = [cmdsig, "generate", "s.cmdsig", "-o", "out", "--emit", "cpp,hlsl,glsl"]
    theirs = ["flatc", "--cpp", "-o", "out", "s.fbs"]
    print("| structs | cmdsig: C++, HLSL, GLSL | flatc: C++ | ratio | cmdsig peak | flatc peak |")
    print("| ---: | ---: | ---: | ---: | ---: | ---: |")
    for count in COUNTS:
        Path("s.cmdsig").write_text(cmdsig_schema(count))
        Path("s.fbs").write_text(flatc_schema(count))
        mine, flatc = least_milliseconds([ours, theirs], runs if count > 1 else 10 * runs)
        print(
            f"| {count:,} | {mine:.1f} ms | {flatc:.1f} ms | {mine / flatc:.2f} "
            f"| {footprint(ours)} | {footprint(theirs)} |"
        )


def measure_include(cmdsig: Path, runs: int) -> None:
    Path("ten.cmdsig").write_text(cmdsig_schema(10))
    subprocess.run([cmdsig, "generate", "ten.cmdsig", "-o", "."], check=True)
    Path("with.cpp").write_text('#include "ten.hpp"\n')
    Path("without.cpp").write_text("")
    print()
    for compiler in ("g++", "clang++"):
        included, empty = least_milliseconds(
            [[compiler, "-std=c++17", "-c", name] for name in ("with.cpp", "without.cpp")], runs
        )
        added = included - empty
        print(f"A header of ten signatures adds {added:.0f} ms to an empty file under {compiler}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cmdsig", nargs="?", default="build/bin/cmdsig", help="an optimised build")
    parser.add_argument("--runs", type=int, default=7)
    options = parser.parse_args()
    os.environ["CCACHE_DISABLE"] = "1"
    cmdsig = Path(options.cmdsig).resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        compare_generators(cmdsig, options.runs)
        measure_include(cmdsig, options.runs)


if __name__ == "__main__":
    main()
