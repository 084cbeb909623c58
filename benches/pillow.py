"""Holds `lictor replay` against Pillow's encoding of the same pixels, in CPU time and in bytes.

Usage: python3 benches/pillow.py target/release/lictor
"""

import io
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image

ROUNDS = 3


def cpu_seconds(*command: str | Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def pillow(path: Path) -> tuple[float, int]:
    """The CPU time that encoding alone takes, and the size of the result."""
    picture, encoded = Image.open(path), io.BytesIO()
    picture.load()
    start = time.process_time()
    picture.save(encoded, "PNG")
    return time.process_time() - start, encoded.tell()


def main(lictor: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cpu_seconds(lictor, "demo", "trebia", "--seed", "1", "--out", folder / "demo")
        replay = (lictor, "replay", folder / "demo/battle.json", "--out", folder / "maps")
        ours = theirs = float("inf")
        # By turns and the best of each, since a shared machine's speed comes and goes.
        for _ in range(ROUNDS):
            ours = min(ours, cpu_seconds(*replay))
            maps = sorted((folder / "maps").rglob("*.png"))
            times, sizes = zip(*map(pillow, maps))
            theirs = min(theirs, sum(times))
        our_bytes = sum(path.stat().st_size for path in maps)
    count = len(maps)
    print(f"{count} maps")
    print(f"Lictor, drawn and encoded: {1000 * ours / count:.1f} ms, {our_bytes // count} bytes")
    print(f"Pillow, encoded only: {1000 * theirs / count:.1f} ms, {sum(sizes) // count} bytes")
    print(f"{theirs / ours:.1f} times as fast, {our_bytes / sum(sizes):.2f} times the size")


if __name__ == "__main__":
    main(sys.argv[1])
