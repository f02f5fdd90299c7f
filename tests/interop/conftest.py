"""A Micro-Tech twin on a pty. `cargo xtask test` names the program in SCALETWIN."""

import os
import subprocess

import pytest

SETUP = """
belt 2 m/s 50 kg/m
wait 3 s
"""


@pytest.fixture(params=["faithful", "instant"])
def port(request, tmp_path):
    link, script = tmp_path / "port", tmp_path / "setup.twin"
    script.write_text(SETUP)
    options = ["--protocol", "modbus-rtu", "--pty", link, "--script", script, "--timing", request.param]
    with subprocess.Popen(
        [os.environ["SCALETWIN"], "twin", "microtech", *options], stdout=subprocess.PIPE, text=True
    ) as twin:
        try:
            assert twin.stdout.readline().startswith("ready")
            yield str(link)
        finally:
            twin.terminate()
