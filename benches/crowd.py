"""Many twins in one process, each on its own port with its own client, at faithful timing."""

import contextlib
import itertools
import resource
import selectors
import socket
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from modbus import FIRST_REGISTER, framed, reply, request
from processes import Stopwatch, scaletwin, serving
from report import Row, judged

TWINS = 250
# The most that a station file may have.
MOST_TWINS = 1000
POLLS_A_SECOND = 10
SECONDS = 10
# A reply that takes longer is missed, as it is for a usual master.
PATIENCE_SECONDS = 1.0


@dataclass
class Client:
    socket: socket.socket
    request: bytes
    asked_at: float | None = None
    received: bytes = b""


class Outcome(NamedTuple):
    share: float
    megabytes: float
    polls: int
    reply_seconds: list[float]

    def missed(self) -> int:
        return self.polls - sum(seconds <= PATIENCE_SECONDS for seconds in self.reply_seconds)

    def __str__(self) -> str:
        slow = sorted(self.reply_seconds)[len(self.reply_seconds) * 99 // 100]
        return (
            f"{self.share:.0%} of a core, {self.megabytes:.0f} MB, {self.missed()} of {self.polls:,} missed, "
            f"p99 {1000 * slow:.0f} ms"
        )


def poll(clients: list[Client], protocol: str) -> list[float]:
    """The polls are spread evenly. One that is due before its twin's last reply follows that reply."""
    sample = framed(protocol, reply(0))
    head = sample[: sample.index(reply(0)) + 3]
    reply_seconds: list[float] = []
    overdue: dict[socket.socket, list[float]] = {client.socket: [] for client in clients}
    polls, start, asked = len(clients) * POLLS_A_SECOND * SECONDS, time.monotonic(), 0

    def ask(client: Client) -> None:
        if client.asked_at is None and overdue[client.socket]:
            client.asked_at = overdue[client.socket].pop(0)
            client.socket.sendall(client.request)

    with selectors.DefaultSelector() as selector:
        for client in clients:
            selector.register(client.socket, selectors.EVENT_READ, client)
        while len(reply_seconds) < polls and (now := time.monotonic()) < start + SECONDS + PATIENCE_SECONDS:
            while asked < polls and (due := start + SECONDS * asked / polls) <= now:
                client = clients[asked % len(clients)]
                overdue[client.socket].append(due)
                ask(client)
                asked += 1
            for key, _ in selector.select(0.001):
                client = key.data
                client.received += client.socket.recv(256)
                if len(client.received) == len(sample) and client.received.startswith(head):
                    assert client.asked_at is not None
                    reply_seconds.append(time.monotonic() - client.asked_at)
                    client.asked_at, client.received = None, b""
                    ask(client)
    return reply_seconds


def run(folder: Path, protocol: str, count: int) -> Outcome:
    twins = list(itertools.islice(itertools.cycle(FIRST_REGISTER[protocol].items()), count))
    line = '[[line]]\nprotocol = "{}"\ntcp = 0\ntwin = [{{ instrument = "{}", setup = "noise on" }}]\n'
    station = folder / "crowd.toml"
    station.write_text("".join(line.format(protocol, instrument) for instrument, _ in twins))
    with contextlib.ExitStack() as stack:
        server = stack.enter_context(serving(scaletwin(), "twin", "--station", station, ports=count))
        clients = [
            Client(
                stack.enter_context(socket.create_connection(("127.0.0.1", port), PATIENCE_SECONDS)),
                framed(protocol, request(first)),
            )
            for port, (_, first) in zip(server.ports, twins, strict=True)
        ]
        stopwatch = Stopwatch(server)
        replies = poll(clients, protocol)
        return Outcome(
            stopwatch.share(), server.cost().peak_megabytes, count * POLLS_A_SECOND * SECONDS, replies
        )


def rows(folder: Path) -> Iterator[Row]:
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    for protocol in FIRST_REGISTER:
        usual = run(folder, protocol, TWINS)
        is_met = usual.share < 1 and usual.megabytes < 100 and usual.missed() == 0
        yield Row(
            f"{TWINS} twins, each polled {POLLS_A_SECOND} times a second, `{protocol}`",
            judged("under a core and 100 MB, none missed", is_met),
            str(usual),
            tenfold=f"{MOST_TWINS} twins, the limit: {run(folder, protocol, MOST_TWINS)}",
        )
