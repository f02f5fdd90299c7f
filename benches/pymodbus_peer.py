"""A plain pymodbus server on a free port of 127.0.0.1."""

import asyncio

from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from modbus import WORDS


async def serve() -> None:
    registers = SimData(0, count=WORDS, datatype=DataType.REGISTERS)
    server = ModbusTcpServer(SimDevice(1, registers), address=("127.0.0.1", 0))
    await server.serve_forever(background=True)
    assert isinstance(server.transport, asyncio.Server)
    print(f"ready on 127.0.0.1:{server.transport.sockets[0].getsockname()[1]}", flush=True)
    await server.serving


if __name__ == "__main__":
    asyncio.run(serve())
