"""Runs the native benchmarks on the program that SCALETWIN names, and prints a Markdown table."""

import argparse
import tempfile
from pathlib import Path

import crowd
import decoding
import idle
import reads
import simulation
from report import HEAD, hardware

BENCHMARKS = {module.__name__: module.rows for module in (simulation, reads, decoding, crowd, idle)}


def main() -> None:
    parser = argparse.ArgumentParser("cargo xtask bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(BENCHMARKS)}; all without")
    names = parser.parse_args().names or list(BENCHMARKS)
    for name in names:
        if name not in BENCHMARKS:
            parser.error(f'there is no benchmark "{name}"; there is: {", ".join(BENCHMARKS)}')
    print(f"{hardware()}\n\n{HEAD}", flush=True)
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            for row in BENCHMARKS[name](Path(folder)):
                print(row.markdown(), flush=True)


if __name__ == "__main__":
    main()
