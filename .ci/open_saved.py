"""Checks that NumPy opens the files of `bie solve --save`, and that both hold the same numbers."""

import sys

import numpy as np


def main() -> None:
    arrays = np.load(sys.argv[1])
    table = np.genfromtxt(
        sys.argv[2], delimiter=",", names=True, dtype=None, encoding="utf-8"
    )
    for kind in ["points", "grid", "boundary"]:
        rows = table[table["kind"] == kind]
        total = rows["total_re"] + 1j * rows["total_im"]
        assert total.size > 0
        assert np.array_equal(arrays[f"{kind}_total"].ravel(), total, equal_nan=True)
    assert arrays["format"] == 1
    assert np.all(arrays["grid_x"][0] == arrays["grid_x"][-1])


if __name__ == "__main__":
    main()
