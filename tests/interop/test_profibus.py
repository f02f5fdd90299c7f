"""pyprofibus as the master, set up from our GSD files. The handshakes follow chapter 6 of the PR 5211's manual."""

import contextlib
import io
import os
import struct
import subprocess
import time

import pytest
from pyprofibus import PbConf

PATIENCE = 120
PROJECT = """
[PHY]
type=serial
dev={port}
baud=9600
[DP]
master_addr=2
[SLAVE_0]
addr={address}
gsd={gsd}
sync_mode=1
freeze_mode=1
watchdog_ms=60000
input_size={outputs}
output_size={inputs}
"""


@contextlib.contextmanager
def bus(folder, instrument, setup, address, modules, outputs, inputs, speed=1):
    """Gives a function that sends these outputs in every cycle, until the inputs are as wanted."""
    program = os.environ["SCALETWIN"]
    port, script, gsd = folder / "port", folder / "setup.twin", folder / "twin.gsd"
    script.write_text(setup)
    gsd.write_bytes(subprocess.check_output([program, "gsd", instrument]))
    project = PROJECT.format(port=port, address=address, gsd=gsd, outputs=outputs, inputs=inputs)
    project += "".join(f"module_{slot}={module}\n" for slot, module in enumerate(modules))
    options = ["--protocol", "profibus-dp", "--timing", "instant", "--speed", str(speed)]
    options += ["--pty", port, "--script", script]
    with subprocess.Popen([program, "twin", instrument, *options], stdout=subprocess.PIPE, text=True) as twin:
        try:
            assert twin.stdout.readline().startswith("ready")
            config = PbConf(io.StringIO(project))
            with contextlib.closing(Master(config, outputs)) as master:
                yield master.until
        finally:
            twin.terminate()


class Master:
    def __init__(self, config, outputs):
        self.master, self.slave, self.outputs = (
            config.makeDPM(),
            config.slaveConfs[0].makeDpSlaveDesc(),
            outputs,
        )
        self.master.addSlave(self.slave)
        self.master.initialize()

    def until(self, outputs, holds):
        deadline, inputs = time.monotonic() + PATIENCE, None
        while time.monotonic() < deadline:
            self.slave.setMasterOutData(bytearray(outputs.ljust(self.outputs, b"\0")))
            self.master.run()
            if (inputs := self.slave.getMasterInData()) is not None and holds(inputs):
                return bytes(inputs)
            time.sleep(0.0005)
        raise AssertionError(f"the inputs are still {inputs}")

    def close(self):
        self.master.destroy()


def value_in(window):
    return struct.unpack(">i", window[:4])[0]


class Transmitter:
    def __init__(self, until):
        self.until = until

    def read(self, register, holds=lambda value, window: True):
        def is_there(window):
            return window[4] == register and holds(value_in(window), window)

        return value_in(self.until(struct.pack(">iB", 0, register), is_there))

    def write(self, register, value=0):
        self.until(struct.pack(">iBB", value, 0, register), lambda window: window[5] & 0x80)
        self.until(b"", lambda window: not window[5] & 0x80 and not window[6] & 0x80)

    def set(self, parameter, value):
        for register, content in ((20, value), (21, parameter), (123, 0)):
            self.write(register, content)
        assert self.read(4) & 0xFF == 0, f"LastError after P{parameter}"


def test_pyprofibus_calibrates_the_pr5211_by_weight(tmp_path):
    # Output 1 opens the fill valve. What passes 250 kg is spilt, so the full hopper is a known weight.
    setup = "download span 1.1 deadload 0.19 standstill-time 6 standstill-timeout 100\n"
    setup += "set hopper-holds 250\nset fill-rate 500\nwait 5 s\n"
    with bus(tmp_path, "pr5211", setup, 10, ["8 bytes in and out"], 8, 8, speed=2) as until:
        unit = Transmitter(until)
        assert unit.read(8) == round((0.2 - 0.19) / 1.1 * 3000)
        for parameter, value in ((20, 1), (20, 5), (21, 0x000FA013), (22, 2), (23, 1)):
            unit.set(parameter, value)
        # P20 = 5 has left 1 mV/V for 400.0 kg, where the cells give it for 3000 kg.
        full = 2500 * 400 / 3000
        until(
            struct.pack(">iBBB", 0, 8, 0, 1), lambda window: window[4] == 8 and value_in(window) >= full - 2
        )
        unit.read(8, lambda value, window: abs(value - full) <= 2 and window[7] & 0x40)
        unit.set(24, 2500)
        unit.set(20, 3)
        assert unit.read(4) == 0x01030200
        assert unit.read(14) == 4000
        assert unit.read(8) == 2500
        unit.set(20, 1)
        unit.write(21, 26)
        unit.write(124)
        assert unit.read(20) == pytest.approx(400 / 6000 * 2e6, abs=20), (
            "400 kg on cells of 6000 kg at 2 mV/V"
        )


@pytest.mark.parametrize(("width", "points"), [(20, 1), (32, 1), (32, 2)])
def test_pyprofibus_reads_the_phase_controller(tmp_path, width, points):
    setup = f"set window {width}\nset wp-b {points - 1}\nload 123.4 kg\nwait 5 s\n"
    size, scale_message = width * points, 4 if width == 20 else 2
    with bus(tmp_path, "phase", setup, 1, [f"{width}-byte window"] * points, size, size) as until:
        request = bytes([scale_message]).ljust(width, b"\0") * points
        answer = until(request, lambda answer: set(answer[::width]) == {scale_message})
        assert struct.unpack(">ff", answer[4:12]) == pytest.approx((123.4, 1000), abs=0.01)


@pytest.mark.parametrize(
    ("text", "module", "ids"),
    [(0, "No Text", 0), (0, "No Text", 2), (4, "Short Text", 1), (20, "Long Text", 8)],
)
def test_pyprofibus_reads_and_tares_the_disomat(tmp_path, text, module, ids):
    setup = f"download image-text {text} image-ids {ids}\ndo restart\nload 100 kg\nwait 6 s\n"
    modules = [f"Basic module - {module}"] + ["Add module for one read value"] * ids
    start = text and text + 4
    with bus(tmp_path, "disomat", setup, 8, modules, start + 16 + 2 * ids, start + 14 + 4 * ids) as until:
        tare_id, tared = b"\x40\x04", 0x40
        request = bytes(start) + b"\0\0\0\1" + bytes(12) + tare_id * ids
        answer = until(request, lambda answer: answer[start + 3] & tared)
        weights = struct.unpack(f">{2 + ids}f", answer[start + 6 :])
        assert weights == pytest.approx([100] * (2 + ids), abs=0.3)
