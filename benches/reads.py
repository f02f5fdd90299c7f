"""Modbus/TCP reads by one client, from twins, libmodbus and pymodbus in turn."""

import contextlib
import statistics
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from modbus import FIRST_REGISTER, WORDS
from processes import HERE, LONGEST_SECONDS, Server, scaletwin, serving
from report import Row, judged

READS = 10_000
ROUNDS = 7
TWINS = FIRST_REGISTER["modbus-tcp"]


def rows(folder: Path) -> Iterator[Row]:
    peer = folder / "libmodbus_peer"
    subprocess.run(["cc", "-O2", "-Wall", "-o", peer, HERE / "libmodbus_peer.c", "-lmodbus"], check=True)
    commands: dict[str, list[str | Path]] = {
        "libmodbus": [peer, "serve"],
        "pymodbus": [sys.executable, HERE / "pymodbus_peer.py"],
    }
    for name in TWINS:
        commands[name] = [scaletwin(), "twin", name, "--protocol=modbus-tcp", "--tcp=0", "--timing=instant"]

    with contextlib.ExitStack() as stack:
        servers: dict[str, Server] = {
            name: stack.enter_context(serving(*command)) for name, command in commands.items()
        }

        def rate(name: str, reads: int) -> float:
            numbers = map(str, [servers[name].ports[0], TWINS.get(name, 0), WORDS, reads])
            return float(subprocess.check_output([peer, "read", *numbers], timeout=LONGEST_SECONDS))

        def figures(name: str, own: float, theirs: float) -> str:
            return (
                f"{own / theirs:.2f}x, {round(own, -2):,.0f}/s, {servers[name].cost().peak_megabytes:.0f} MB"
            )

        # In turn, so that a busy moment of the machine strikes them all.
        rounds = [{name: rate(name, READS) for name in servers} for _ in range(ROUNDS)]
        rates = {name: statistics.median(each[name] for each in rounds) for name in servers}
        plain = rates["libmodbus"]
        peers = f"libmodbus {round(plain, -2):,.0f}/s; pymodbus {rates['pymodbus'] / plain:.2f}x"
        # The median of each round's own ratio is steadier than the ratio of two medians.
        ratios = {
            name: statistics.median(each[name] / each["libmodbus"] for each in rounds) for name in TWINS
        }
        for name in TWINS:
            yield Row(
                f"{READS:,} Modbus/TCP reads, `{name}`",
                judged("1.0x libmodbus", ratios[name] >= 1),
                figures(name, rates[name], rates[name] / ratios[name]),
                peers,
                figures(name, rate(name, 10 * READS), rate("libmodbus", 10 * READS)),
            )
