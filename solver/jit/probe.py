"""A program that succeeds only if kernels linked by our `Pipeline` compute the right answer."""

import sys
from typing import Any

import numba
import numpy as np

from solver.jit.linking import Pipeline
from solver.jit.shortcuts import options

_entry = numba.njit(pipeline_class=Pipeline, **options())
_kernel = numba.njit(pipeline_class=Pipeline, no_cpython_wrapper=True, **options())


def main() -> None:
    square = _kernel(lambda rows, index: rows[index].side ** 2)
    pair = _kernel(lambda rows, index: square(rows, index) + square(rows, index + 1))

    def total(rows: Any) -> Any:
        return pair(rows, len(rows) - 2)

    sys.exit(int(_entry(total)(np.array([(3.0,), (4.0,)], [("side", "f8")])) != 25))


if __name__ == "__main__":
    main()
