"""Runs one Python peer for `cargo xtask bench`.

The first line of input is the workload, as JSON. For each further line the peer runs once, and the
output is its time and the length of its answer, then the answer, all as little-endian doubles.
"""

import json
import sys
from importlib import import_module

import numpy as np


def main() -> None:
    module, _, name = sys.argv[1].rpartition(".")
    variants = getattr(import_module(module or "peers"), name)(**json.loads(sys.stdin.readline()))
    out = sys.stdout.buffer
    for _ in sys.stdin:
        seconds, answer = min((variant() for variant in variants), key=lambda run: run[0])
        numbers = np.ascontiguousarray(answer, dtype="<f8").ravel()
        out.write(np.array([seconds, numbers.size], dtype="<f8").tobytes())
        out.write(numbers.data)
        out.flush()


if __name__ == "__main__":
    main()
