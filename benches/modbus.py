"""The Modbus read that the benchmarks use: 16 holding registers of unit 1."""

import struct

from pymodbus.framer import FramerRTU

WORDS = 16
# Where an instrument has so many in a row, under each protocol.
FIRST_REGISTER = {
    "modbus-tcp": {"phase": 0, "disomat": 0x700},
    "modbus-rtu": {"phase": 272, "disomat": 0x700},
}


def request(first: int) -> bytes:
    return struct.pack(">BBHH", 1, 3, first, WORDS)


def reply(count: int) -> bytes:
    """Its words count up, so that no two replies in a row are the same."""
    return struct.pack(f">BBB{WORDS}H", 1, 3, 2 * WORDS, *((count + word) % 65536 for word in range(WORDS)))


def framed(protocol: str, body: bytes, transaction: int = 0) -> bytes:
    if protocol == "modbus-tcp":
        return struct.pack(">HHH", transaction % 65536, 0, len(body)) + body
    return body + FramerRTU.compute_CRC(body).to_bytes(2, "big")
