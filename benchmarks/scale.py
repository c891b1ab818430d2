#!/usr/bin/env python3
"""Runs every command that reads a file on a large input, and on one ten times as large.

Prints a Markdown table of the time and the peak memory at both sizes. Needs 4 GiB in the
temporary folder.
"""

import argparse
import os
import shlex
import struct
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from process import timing_and_peak

SIGNATURE = """/// One of many.
signature S%d { constant c (root_parameter = 0) { u32 id (max = 9); f32 scale; }
  cbv camera (root_parameter = 1); index_buffer_view indices; draw_indexed draw; }
"""
RECORD = struct.Struct("<If Q QII IIIiI")


@dataclass(frozen=True)
class Case:
    size: str
    command: str
    status: int = 0


CASES = [
    Case("1,000 signatures", "check many.cmdsig"),
    Case("1,000 signatures", "layout many.cmdsig"),
    Case("1,000 signatures", "layout many.cmdsig --format json"),
    Case("1,000 signatures", "generate many.cmdsig -o out --emit all"),
    Case("1,000 signatures", "convert many.cmdsig --to json"),
    Case("1,000 signatures", "diff many.cmdsig changed.cmdsig", status=1),
    Case("1,000 signatures", "validate out/many.table.json clean.bin --signature S0"),
    Case("5,000,000 records", "validate one.cmdsig huge.bin"),
    Case("10,000 resources", "validate one.cmdsig clean.bin --resources resources.json"),
    Case("100,000 faults", "validate one.cmdsig faulty.bin --max-findings 0", status=1),
    Case("100,000 faults", "validate one.cmdsig faulty.bin --max-findings 0 --format json", 1),
    Case("100,000 faults", "validate one.cmdsig faulty.bin --max-findings 0 --format sarif", 1),
    Case("100,000 faults", "validate one.cmdsig faulty.bin --max-findings 0 --format junit", 1),
    Case("100,000 records", "dump one.cmdsig faulty.bin"),
    Case("100,000 records", "dump one.cmdsig clean.bin --format csv -o records.csv"),
    Case("100,000 records", "dump one.cmdsig clean.bin --format json -o records.json"),
    Case("100,000 records", "pack one.cmdsig records.csv -o again.bin"),
    Case("100,000 records", "pack one.cmdsig records.json -o again.bin"),
    Case("100,000 records", "run one.cmdsig clean.bin --format json"),
    Case("10 signatures", "verify few.cmdsig"),
]


def schema(count: int) -> str:
    return "".join(SIGNATURE % number for number in range(count))


def write_inputs(folder: Path, factor: int) -> None:
    folder.mkdir()
    (folder / "one.cmdsig").write_text(schema(1))
    (folder / "few.cmdsig").write_text(schema(10 * factor))
    (folder / "many.cmdsig").write_text(schema(1000 * factor))
    (folder / "changed.cmdsig").write_text(schema(1000 * factor).replace("f32", "u32 more; f32"))
    clean, faulty = (
        RECORD.pack(7, 0.5, camera, 4096, 600, 57, 3, 1, 0, 0, 0) * 100_000 * factor
        for camera in (4096, 4160)
    )
    (folder / "clean.bin").write_bytes(clean)
    (folder / "faulty.bin").write_bytes(faulty)
    with (folder / "huge.bin").open("wb") as huge:
        huge.writelines([clean] * 50)
    resources = ",".join(
        f'{{"name": "r{i}", "address": {4096 * (i + 1)}, "size": 4096}}'
        for i in range(10_000 * factor)
    )
    (folder / "resources.json").write_text(f'{{"resources": [{resources}]}}')


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cmdsig", nargs="?", default="build/bin/cmdsig", help="an optimised build")
    cmdsig = Path(parser.parse_args().cmdsig).resolve()
    os.environ["MESA_SHADER_CACHE_DISABLE"] = "true"
    print("| command | large input | seconds | at ten times | peak MiB | at ten times |")
    print("| --- | --- | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory(prefix="cmdsig-benchmark-") as name:
        folders = [Path(name) / "large", Path(name) / "larger"]
        for folder, factor in zip(folders, (1, 10), strict=True):
            write_inputs(folder, factor)
        subprocess.run(["sync"], check=True)
        for case in CASES:
            costs = []
            for folder in folders:
                os.chdir(folder)
                costs.append(timing_and_peak([cmdsig, *shlex.split(case.command)], case.status))
            (large, large_peak), (larger, larger_peak) = costs
            print(
                f"| `{case.command}` | {case.size} | {large.wall:.2f} "
                f"| {larger.wall / large.wall:.1f}x | {large_peak:.0f} | {larger_peak:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
