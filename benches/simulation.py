"""Simulated time: each instrument at work, with plant, noise, polling host, trace and trend."""

import re
from collections.abc import Iterator
from pathlib import Path

from processes import HERE, Cost, cost_of, instruments, scaletwin
from report import Row, judged

TARGET = 20_000
# A workload has one such line. The few minutes of its other lines are not counted as simulated.
LONG_WAIT = re.compile(r"^wait (\d+) h$", re.MULTILINE)


def simulate(folder: Path, workload: str, hours: int) -> Cost:
    script = folder / "workload.twin"
    script.write_text(LONG_WAIT.sub(f"wait {hours} h", workload))
    return cost_of(folder / "run.txt", scaletwin(), "run", script)


def speed(hours: int, cost: Cost) -> float:
    return hours * 3600 / cost.cpu_seconds


def figures(hours: int, cost: Cost) -> str:
    return f"{round(speed(hours, cost), -2):,.0f}x, {cost.peak_megabytes:.0f} MB"


def rows(folder: Path) -> Iterator[Row]:
    for instrument in instruments():
        path = HERE / "workloads" / f"{instrument}.twin"
        workload = path.read_text() if path.exists() else ""
        if len(waits := LONG_WAIT.findall(workload)) != 1:
            raise SystemExit(f'{path} has to be a script with one line such as "wait 2 h"')
        hours = int(waits[0])
        usual = sorted(simulate(folder, workload, hours) for _ in range(3))[1]
        silent = simulate(folder, LONG_WAIT.split(workload)[0] + "poll off\nwait 1 h\n", hours)
        yield Row(
            f"{hours} simulated hours, `{instrument}`",
            judged(f"{TARGET:,}x real time", speed(hours, usual) >= TARGET),
            figures(hours, usual),
            f"with a silent line {round(speed(hours, silent), -2):,.0f}x",
            figures(10 * hours, simulate(folder, workload, 10 * hours)),
        )
