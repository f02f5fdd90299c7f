"""The table that the benchmarks print."""

import os
import platform
from pathlib import Path
from typing import NamedTuple

HEAD = "| What | Target | Measured | Beside it | At ten times the size |\n|---|---|---|---|---|"


class Row(NamedTuple):
    what: str
    target: str
    measured: str
    peer: str = ""
    tenfold: str = ""

    def markdown(self) -> str:
        return f"| {' | '.join(self)} |"


def judged(target: str, is_met: bool) -> str:
    return target if is_met else f"{target}: **missed**"


def hardware() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    gigabytes = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 1e9
    return (
        f"{next(names, platform.machine())}, {len(os.sched_getaffinity(0))} cores, {gigabytes:.0f} GB, "
        f"Linux {platform.release()}; load average {os.getloadavg()[0]:.1f} at the start."
    )
