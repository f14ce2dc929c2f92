"""What NumPy's functions do when they meet the numbers of a proof.

NumPy can compute with arrays of any objects, but then np.exp fails on a plain number among them,
and np.maximum turns a kink into a branch. So its calls are caught here.
"""

from numbers import Real
from typing import Any

import numpy as np

# On objects, NumPy computes these by Python's operators.
BY_OPERATOR = {
    *("add", "subtract", "multiply", "divide", "power", "negative", "positive", "absolute"),
    *("square", "reciprocal", "matmul", "vecdot", "matvec", "vecmat"),
    *("less", "less_equal", "greater", "greater_equal", "equal", "not_equal"),
}


class KnownToNumPy:
    """NumPy's two hooks, for a number or an array that belongs to a run of f."""

    __slots__ = ()
    run: Any

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Any, **options: Any) -> Any:
        run = self.run
        if any(isinstance(operand, np.ma.MaskedArray) for operand in operands):
            raise run.refuse("f uses a masked array. Leave the masked entries out")
        if ufunc.__name__ not in BY_OPERATOR:
            rule = run.rule(ufunc)
            if ufunc.nin == 1 and not options and not isinstance(self, np.ndarray):
                return rule(self)
            ufunc = np.frompyfunc(rule, ufunc.nin, 1)
        if "out" in options:
            options["out"] = tuple(np.asarray(out) for out in options["out"])
        return adopted(getattr(ufunc, method)(*map(np.asarray, operands), **options), run)

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        if function is np.nan_to_num:  # it would pass over objects in silence
            raise self.run.refuse("f calls np.nan_to_num. Leave f undefined, or use np.where")
        result = np.empty(0).__array_function__(function, (np.ndarray,), args, kwargs)
        result = adopted(result, self.run)
        if isinstance(result, Array) and result.flags.writeable:
            # Numbers that np.where or np.concatenate put among ours must not be rounded later.
            for i, entry in enumerate(result.flat):
                if isinstance(entry, Real):
                    result.flat[i] = self.run.lift(entry)
        return result


class Array(KnownToNumPy, np.ndarray):
    """An array of dual numbers."""

    def __array_finalize__(self, source: Any) -> None:
        self.run = getattr(source, "run", None)


def adopted(value: Any, run: Any) -> Any:
    """An array of objects as an Array of this run, and anything else as it is."""
    if not isinstance(value, np.ndarray) or value.dtype != object:
        return value
    array = value.view(Array)
    array.run = run
    return array
