"""A pymodbus client and server on one line, with a tap. The browser tests run it, and listen at the tap.

Usage: tapped_line.py TAP. It prints how many bytes have come back from the tap.
"""

import asyncio
import os
import sys
import tty

from pymodbus.client import AsyncModbusSerialClient
from pymodbus.server import ModbusSerialServer
from pymodbus.simulator import DataType, SimData, SimDevice

RATE, SET_POINT = 94, 108


def floats(*numbers):
    kind = AsyncModbusSerialClient.DATATYPE.FLOAT32
    return AsyncModbusSerialClient.convert_to_registers(list(numbers), kind, word_order="little")


async def main(tap_name):
    loop, heard = asyncio.get_running_loop(), bytearray()
    tap = os.open(tap_name, os.O_RDWR | os.O_NOCTTY)
    loop.add_reader(tap, lambda: heard.extend(os.read(tap, 256)))
    (client_wire, client_port), (server_wire, server_port) = os.openpty(), os.openpty()

    def carry(source, target):
        data = os.read(source, 256)
        os.write(tap, data)
        os.write(target, data)

    for port in (client_port, server_port):
        tty.setraw(port)
    loop.add_reader(client_wire, carry, client_wire, server_wire)
    loop.add_reader(server_wire, carry, server_wire, client_wire)

    registers = SimData(RATE, values=floats(123.5, 41.25, 1.5, 0, 0, 0, 0, 0), datatype=DataType.REGISTERS)
    server = ModbusSerialServer(
        SimDevice(7, simdata=[registers]), port=os.ttyname(server_port), baudrate=9600
    )
    await server.serve_forever(background=True)
    async with AsyncModbusSerialClient(os.ttyname(client_port), baudrate=9600, timeout=30) as client:
        assert (await client.read_holding_registers(RATE, count=6, device_id=7)).registers == floats(
            123.5, 41.25, 1.5
        )
        assert not (await client.write_registers(SET_POINT, floats(200.5), device_id=7)).isError()
        assert (await client.read_holding_registers(1, count=1, device_id=7)).exception_code == 2
    await asyncio.sleep(1)
    await server.shutdown()
    print(len(heard))


if __name__ == "__main__":
    asyncio.run(main(sys.argv[1]))
