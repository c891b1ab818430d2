#!/usr/bin/env python3
"""Measures `verify` on 20 signatures beside one, and the peak memory of `run`."""

import os
import struct
import sys
import tempfile
from pathlib import Path

from process import timing, timing_and_peak

ROUNDS = 2
RECORDS = 100_000


def signatures(count: int) -> str:
    """Records of 8 to 11 words."""
    return "".join(
        f"signature S{i} {{ constant c (root_parameter = 0, count = {4 - i % 4});"
        " cbv v (root_parameter = 1); draw_indexed d; }\n"
        for i in range(count)
    )


def main() -> None:
    program = Path(sys.argv[1] if len(sys.argv) > 1 else "build/bin/cmdsig")
    with tempfile.TemporaryDirectory() as name:
        one, twenty, buffer = (Path(name) / file for file in ("1.cmdsig", "20.cmdsig", "a.bin"))
        one.write_text(signatures(1))
        twenty.write_text(signatures(20))
        os.environ["MESA_SHADER_CACHE_DISABLE"] = "true"
        times = [
            min(timing([program, "verify", schema, "--strict"]).wall for _ in range(ROUNDS))
            for schema in (one, twenty)
        ]
        ratio = times[1] / times[0]
        print(f"verify: {times[0]:.2f} s for 1, {times[1]:.2f} s for 20, {ratio:.1f}x")

        buffer.write_bytes(struct.pack("<4IQ5I", 1, 2, 3, 4, 256, 3, 1, 0, 0, 0) * RECORDS)
        took, peak = timing_and_peak([program, "run", one, buffer, "--format", "json"])
        print(f"run: {RECORDS} records in {took.wall:.2f} s and {peak:.0f} MiB")


if __name__ == "__main__":
    main()
