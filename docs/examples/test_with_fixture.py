"""A pytest fixture that gives each test a fresh simulator. The e1459a command must be on PATH."""

import shutil
import subprocess
from collections.abc import Iterator

import pytest
import pyvisa
from pyvisa.resources import MessageBasedResource


@pytest.fixture
def e1459a() -> Iterator[MessageBasedResource]:
    command = [shutil.which("e1459a") or "e1459a", "sim", "--tcp", "0", "--clock", "manual"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as simulator:
        try:
            name = simulator.stderr.readline().strip()
            with pyvisa.ResourceManager("@py").open_resource(name, read_termination="\n") as module:
                yield module
        finally:
            simulator.terminate()


@pytest.mark.parametrize("micros, edges", [(14, 0), (20, 1)])
def test_only_a_long_enough_pulse_is_latched(e1459a: MessageBasedResource, micros: int, edges: int) -> None:
    e1459a.write("EVEN:PORT0:PEDG:ENAB 1")
    e1459a.write(f"SIM:CHAN0 1;WAIT {micros} US;CHAN0 0;WAIT 1 MS")
    assert int(e1459a.query("EVEN:PORT0:PEDG?")) == edges
