"""Twins in real time that nobody asks."""

import contextlib
import time
from collections.abc import Iterator
from pathlib import Path

from processes import Stopwatch, instruments, scaletwin, serving
from report import Row, judged

SECONDS = 3


def figures(stopwatch: Stopwatch) -> str:
    return f"{stopwatch.share():.2%}, {stopwatch.server.cost().peak_megabytes:.0f} MB"


def rows(folder: Path) -> Iterator[Row]:
    script = folder / "idle.twin"
    script.write_text("noise on\n")
    with contextlib.ExitStack() as stack:
        stopwatches = {}
        for name, protocols in instruments().items():
            command = [
                scaletwin(),
                "twin",
                name,
                f"--protocol={protocols[0]}",
                "--tcp=0",
                f"--script={script}",
            ]
            stopwatches[name] = Stopwatch(stack.enter_context(serving(*command)))
        time.sleep(SECONDS)
        usual = {name: (watch.share() < 0.01, figures(watch)) for name, watch in stopwatches.items()}
        time.sleep(9 * SECONDS)
        for name, (is_met, measured) in usual.items():
            yield Row(
                f"{SECONDS} idle seconds, `{name}`",
                judged("under 1 % of a core", is_met),
                measured,
                tenfold=figures(stopwatches[name]),
            )
