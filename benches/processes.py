"""Starting programs, and what they take of the machine."""

import contextlib
import os
import re
import resource
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
LONGEST_SECONDS = 300


class Cost(NamedTuple):
    cpu_seconds: float
    peak_megabytes: float


def scaletwin() -> str:
    return os.environ["SCALETWIN"]


def instruments() -> dict[str, list[str]]:
    """Each with its protocols. The program lists both when it is given a name that it does not have."""

    def listed(*arguments: str) -> list[str]:
        refusal = subprocess.run([scaletwin(), *arguments], capture_output=True, text=True, check=False)
        return refusal.stderr.splitlines()[0].rpartition(": ")[2].split(", ")

    return {name: listed("twin", name, "--protocol", "?", "--tcp", "0") for name in listed("settings", "?")}


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cost_of(output: Path, *command: str | Path) -> Cost:
    """GNU time starts it, because a child of Python would inherit Python's peak memory."""
    usage, before = output.with_suffix(".usage"), children_cpu_seconds()
    with output.open("wb") as file:
        done = subprocess.run(
            ["time", "--format", "%M", "--output", usage, "timeout", str(LONGEST_SECONDS), *command],
            stdout=file,
            stderr=subprocess.PIPE,
            text=True,
            check=False,
        )
    if done.returncode != 0:
        raise RuntimeError(f"{command} ended with {done.returncode}: {done.stderr}")
    return Cost(children_cpu_seconds() - before, int(usage.read_text()) * 1024 / 1e6)


class Server(NamedTuple):
    pid: int
    ports: list[int]

    def cost(self) -> Cost:
        """So far. The time is that of the threads that it has now."""
        folder = Path(f"/proc/{self.pid}")
        nanoseconds = sum(int(path.read_text().split()[0]) for path in folder.glob("task/*/schedstat"))
        kibibytes = int((folder / "status").read_text().partition("VmHWM:")[2].split()[0])
        return Cost(nanoseconds / 1e9, kibibytes * 1024 / 1e6)


class Stopwatch:
    """The share of one core that a server has taken since this was made."""

    def __init__(self, server: Server) -> None:
        self.server = server
        self.cpu_seconds = server.cost().cpu_seconds
        self.start = time.monotonic()

    def share(self) -> float:
        return (self.server.cost().cpu_seconds - self.cpu_seconds) / (time.monotonic() - self.start)


@contextlib.contextmanager
def serving(*command: str | Path, ports: int = 1) -> Iterator[Server]:
    """The program has to print each port that it has opened on 127.0.0.1."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout is not None
            found: list[int] = []
            while len(found) < ports:
                if not (line := process.stdout.readline()):
                    raise RuntimeError(f"{command} ended before it listened")
                found += map(int, re.findall(r"127\.0\.0\.1:(\d+)", line))
            yield Server(process.pid, found)
        finally:
            process.terminate()
