"""Times fmm2d on one sum. Arguments: file, tolerance, Re kappa, Im kappa, runs.

The file holds positions, normals, charges and dipoles as raw doubles. The strengths are
complex unless kappa is zero, which means Laplace. The file is overwritten with the best
time, then the potentials.
"""

import importlib
import math
import sys
import time
from pathlib import Path

import numpy as np


def main() -> None:
    """Runs the sum that the command line names."""
    fmm2d = importlib.import_module("fmm2dpy")  # It has no type stubs.
    path = Path(sys.argv[1])
    tolerance, real, imaginary, runs = map(float, sys.argv[2:])
    wavenumber = complex(real, imaginary)
    numbers = np.fromfile(path, dtype=np.float64)
    count = numbers.size // (8 if wavenumber else 6)
    positions, normals = numbers[: 4 * count].reshape(2, count, 2)
    strengths = numbers[4 * count :].view(np.complex128 if wavenumber else np.float64)
    # Transposed, the pairs are in Fortran's order, so the call copies nothing.
    arguments = {
        "eps": tolerance,
        "sources": positions.T,
        "charges": strengths[:count],
        "dipstr": strengths[count:],
        "dipvec": normals.T,
        "pg": 1,
    }
    best = math.inf
    for _ in range(int(runs)):
        start = time.perf_counter()
        if wavenumber:
            output = fmm2d.hfmm2d(zk=wavenumber, **arguments)
        else:
            output = fmm2d.rfmm2d(**arguments)
        best = min(best, time.perf_counter() - start)
    # Its Laplace kernel is log r, and ours is -log r / 2 pi.
    potentials = output.pot if wavenumber else output.pot / -math.tau
    path.write_bytes(np.float64(best).tobytes() + potentials.tobytes())


if __name__ == "__main__":
    main()
