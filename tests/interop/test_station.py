"""Station files, and clients that come, go, stall and flood."""

import contextlib
import os
import socket
import struct
import subprocess
import threading
import time

import pytest
from pymodbus import FramerType
from pymodbus.client import ModbusSerialClient, ModbusTcpClient

STATION = """
version = 1

[[line]]
protocol = "modbus-rtu"
pty = "bus"

[[line.twin]]
instrument = "microtech"
address = 3
setup = "set batch-number 33"

[[line.twin]]
instrument = "microtech"
address = 4
setup = "set batch-number 44"

[[line.twin]]
instrument = "phase"
address = 5
setup = "set baud 9600"

[[line]]
protocol = "modbus-rtu"
tcp = 0
twin = [{ instrument = "microtech", setup = "set batch-number 55" }]

[[line]]
protocol = "modbus-tcp"
tcp = 0
twin = [{ instrument = "phase" }]
"""
BATCH_NUMBER = 92


@pytest.fixture
def lines(tmp_path):
    (tmp_path / "plant.toml").write_text(STATION)
    command = [os.environ["SCALETWIN"], "twin", "--station", tmp_path / "plant.toml"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as program:
        try:
            assert program.stdout.readline() == "ready: 5 twins\n"
            places = [program.stdout.readline().split(":")[-1] for _ in range(3)]
            yield str(tmp_path / "bus"), int(places[1]), int(places[2])
        finally:
            program.terminate()
    assert not (tmp_path / "bus").is_symlink()


def test_each_twin_on_one_line_answers_to_its_own_address(lines):
    with ModbusSerialClient(lines[0], baudrate=9600, timeout=10, retries=0) as client:
        numbers = [
            client.read_holding_registers(BATCH_NUMBER, device_id=unit).registers for unit in (3, 4, 5)
        ]
    assert numbers == [[33], [44], [0]]


@contextlib.contextmanager
def nuisances(port, request):
    """One client stalls in mid-frame, one floods requests and never reads, one floods junk, and many drop in."""
    done = threading.Event()

    def flood(data):
        with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port), timeout=1) as client:
            while not done.is_set():
                with contextlib.suppress(TimeoutError):
                    client.send(data)

    def drop_in():
        while not done.wait(0.02):
            socket.create_connection(("127.0.0.1", port)).close()

    threads = [threading.Thread(target=flood, args=[data]) for data in (request * 50, bytes(range(200, 256)))]
    threads.append(threading.Thread(target=drop_in))
    with socket.create_connection(("127.0.0.1", port)) as staller:
        staller.send(request[:-2])
        for thread in threads:
            thread.start()
        try:
            time.sleep(0.3)
            yield
        finally:
            done.set()
            for thread in threads:
                thread.join()


def test_a_client_of_a_serial_protocol_is_not_harmed_by_others(lines):
    with ModbusTcpClient("127.0.0.1", port=lines[1], framer=FramerType.RTU, timeout=20, retries=0) as client:
        assert client.read_holding_registers(BATCH_NUMBER).registers == [55]
        with nuisances(lines[1], bytes.fromhex("01 03 00 6D 00 01 15 D7")):
            assert [client.read_holding_registers(BATCH_NUMBER).registers for _ in range(6)] == [[55]] * 6


def test_a_modbus_tcp_client_is_not_harmed_by_others(lines):
    with ModbusTcpClient("127.0.0.1", port=lines[2], timeout=20, retries=0) as client:
        assert not client.write_register(1030, 0).isError()
        with nuisances(lines[2], struct.pack(">HHHBBHH", 1, 0, 6, 1, 3, 0, 1)):
            for number in range(50):
                assert not client.write_register(1030, number).isError()
                assert client.read_holding_registers(1030).registers == [number]


def test_tshark_and_decode_read_each_other_s_modbus_tcp(tmp_path):
    frames = "O 000000 00 07 00 00 00 06 01 03 00 00 00 02\nI 000000 00 07 00 00 00 07 01 03 04 00 00 30 39\n"

    def run(*command, given=None):
        return subprocess.run(command, input=given, capture_output=True, check=True).stdout

    run("text2pcap", "-D", "-T", "502,50000", "-", tmp_path / "theirs.pcapng", given=frames.encode())
    decode = [os.environ["SCALETWIN"], "decode", tmp_path / "theirs.pcapng", "--format"]
    assert b"high word first: 12345 " in run(*decode, "fields")
    (tmp_path / "ours.pcapng").write_bytes(run(*decode, "pcapng"))
    fields = ["-T", "fields", "-e", "mbtcp.trans_id", "-e", "modbus.regval_uint16"]
    assert run("tshark", "-n", "-r", tmp_path / "ours.pcapng", *fields) == b"7\t\n7\t0,12345\n"


def exchange(client, request, length):
    client.sendall(bytes.fromhex(request))
    reply = b""
    while len(reply) < length:
        reply += client.recv(length - len(reply))
    return reply.hex(" ").upper()


@pytest.mark.parametrize("protocol", ["3964r", "df1"])
def test_a_client_that_leaves_in_mid_exchange_leaves_no_reply_for_the_next(protocol, tmp_path):
    (tmp_path / "setup.twin").write_text("set batch-number 7")
    options = ["--protocol", protocol, "--tcp", "0", "--script", tmp_path / "setup.twin"]
    with subprocess.Popen(
        [os.environ["SCALETWIN"], "twin", "microtech", *options], stdout=subprocess.PIPE, text=True
    ) as twin:
        try:
            place = ("127.0.0.1", int(twin.stdout.readline().split(":")[-1]))
            with socket.create_connection(place, 20) as first, socket.create_connection(place, 20) as second:
                if protocol == "3964r":
                    assert exchange(first, "02", 1) == "10"
                    assert exchange(first, "00 00 45 44 00 3C 00 01 FF FF 10 03 2F", 2) == "10 02"
                    first.close()
                    assert exchange(second, "02", 1) == "10"
                    assert exchange(second, "00 00 45 44 00 5C 00 01 FF FF 10 03 4F", 2) == "10 02"
                    assert exchange(second, "10", 9) == "00 00 00 00 00 07 10 03 14"
                else:
                    read = "10 01 01 10 02 01 02 0F 00 {} 00 68 00 00 01 00 07 00 07 {} 01 00 10 03 {}"
                    assert exchange(first, read.format("00", "01", "74"), 2) == "10 06"
                    first.close()
                    assert exchange(second, read.format("01", "3C", "38"), 2) == "10 06"
                    time.sleep(0.5)
                    assert exchange(second, "10 05 01 FF", 14) == "10 02 02 01 4F 00 01 00 99 09 03 42 07 00"
        finally:
            twin.terminate()
