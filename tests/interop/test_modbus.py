"""Two Modbus masters that share no code with the twin. Register numbers are the manual's, from 1."""

import re
import subprocess
import time

import pytest
from pymodbus.client import ModbusSerialClient
from pymodbus.exceptions import ModbusIOException

SUCCESS_FLAG, DISPLAY, BATCH_NUMBER, RATE, RESET_TOTAL, SET_POINT, DOUBLE_TOTAL = (
    33,
    34,
    93,
    95,
    103,
    109,
    153,
)
FLOAT32, FLOAT64 = ModbusSerialClient.DATATYPE.FLOAT32, ModbusSerialClient.DATATYPE.FLOAT64


def keep_the_gap():
    time.sleep(0.15)


def mbpoll(port, number, kind, *values, count=1):
    """mbpoll numbers its registers from 1, and takes the low word first."""
    keep_the_gap()
    options = ["-m", "rtu", "-b", "9600", "-P", "none", "-o", "10", "-1", "-r", str(number), "-t", kind]
    options += [] if values else ["-c", str(count)]
    run = subprocess.run(["mbpoll", *options, port, *values], capture_output=True, text=True, check=True)
    return [float(value) for value in re.findall(r"^\[\d+\]:\s+(\S+)", run.stdout, re.MULTILINE)]


def test_mbpoll_reads_and_writes(port):
    assert mbpoll(port, RATE, "4:float", count=3) == pytest.approx([360, 50, 2], abs=0.01)
    mbpoll(port, SET_POINT, "4:float", "200.5")
    mbpoll(port, BATCH_NUMBER, "4", "17")
    assert mbpoll(port, SUCCESS_FLAG, "4") == [0]
    assert mbpoll(port, SET_POINT, "4:float") == [200.5]
    assert mbpoll(port, BATCH_NUMBER, "4") == [17]
    mbpoll(port, RESET_TOTAL, "4:float", "5")
    assert mbpoll(port, SUCCESS_FLAG, "4") == [1]


def test_pymodbus_reads_and_writes(port):
    with ModbusSerialClient(port, baudrate=9600, timeout=10, retries=0) as client:

        def read(number, count):
            keep_the_gap()
            return client.read_holding_registers(number - 1, count=count)

        def number_at(number, kind, count):
            return client.convert_from_registers(read(number, count).registers, kind, word_order="little")

        def write(number, value):
            keep_the_gap()
            words = client.convert_to_registers(value, FLOAT32, word_order="little")
            assert not client.write_registers(number - 1, words).isError()
            return read(SUCCESS_FLAG, 1).registers[0]

        assert number_at(RATE, FLOAT32, 2) == 360
        assert 0.29 < number_at(DOUBLE_TOTAL, FLOAT64, 4) < 100
        display = b"".join(word.to_bytes(2, "big") for word in read(DISPLAY, 40).registers)
        assert display[20:40].split() == [b"360.0", b"t/h"]
        assert write(SET_POINT, 100.0) == 0
        assert write(SET_POINT, 10001.0) == 1
        assert number_at(SET_POINT, FLOAT32, 2) == 100
        assert read(1, 1).exception_code == 2


def test_pymodbus_gets_no_answer_to_42_words(port):
    with (
        ModbusSerialClient(port, baudrate=9600, timeout=1, retries=0) as client,
        pytest.raises(ModbusIOException),
    ):
        client.read_holding_registers(SUCCESS_FLAG - 1, count=42)
    with ModbusSerialClient(port, baudrate=9600, timeout=10, retries=0) as client:
        assert client.read_holding_registers(SUCCESS_FLAG - 1, count=1).registers == [1]
