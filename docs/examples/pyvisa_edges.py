"""Catch an edge through VISA: python3 pyvisa_edges.py TCPIP::127.0.0.1::5025::SOCKET"""

import sys

import pyvisa

manager = pyvisa.ResourceManager("@py")
with manager.open_resource(sys.argv[1], read_termination="\n") as module:
    print(module.query("*IDN?"))
    module.write("*RST;:EVEN:PORT0:PEDG:ENAB -1")
    # On a board, a real signal takes the place of this line.
    module.write("SIM:CHAN3 0;WAIT 1 MS;CHAN3 1;WAIT 1 MS")
    print("rising edges:", int(module.query("EVEN:PORT0:PEDG?")))
