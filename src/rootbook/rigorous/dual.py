"""Dual numbers: what f computes with, in place of floats, to be bounded over a whole box.

A dual number stands for a function u of the unknowns. Its `value` holds u(x) for each x in the
box at which u is defined. If u is regular, then for any x and y in the box, its `gradient` holds
a row g with u(x) - u(y) = g (x - y). That is all that Krawczyk's test needs, so a kink is no harm.
"""

import inspect
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NoReturn

import numpy as np
from flint import arb

from .arrays import KnownToNumPy
from .interval import INFINITY, NOT_NEGATIVE, REALS, SIGNS, UNIT, ZERO, Interval, point

# How a function behaves on the box. A result is as bad as its worst operand, even times zero.
REGULAR = 0  # defined and continuous throughout
IRREGULAR = 1  # perhaps not
UNDEFINED = 2  # defined nowhere

# An exponent such as 1e300 is whole, but too long to write out.
LARGEST_WHOLE_POWER = 2**64


def binary(operation: Callable[["Dual", "Dual"], Any]) -> Callable[["Dual", Any], Any]:
    """An operator whose other operand may be a plain number, or an array that will take over."""

    def method(self: "Dual", other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        return operation(self, self.run.lift(other))

    return method


def comparison(holds: Callable[[Any, Any], bool]) -> Callable[["Dual", Any], Any]:
    """A comparison. Where the box allows both answers, the run picks one and f is run again."""

    def method(self: "Dual", other: Any) -> Any:
        if isinstance(other, np.ndarray) or other is None or isinstance(other, str):
            return NotImplemented
        other = self.run.lift(other)
        if self.state != REGULAR or other.state != REGULAR:
            return self.run.guess()
        gap = point(0) if other is self else self.value - other.value
        answers = {holds(gap.lo, ZERO), holds(gap.hi, ZERO)}
        if gap.holds_zero():
            answers.add(holds(0, 0))
        return answers.pop() if len(answers) == 1 else self.run.guess()

    return method


class Dual(KnownToNumPy):
    """A value and a gradient over a box. The gradient is a row of balls, or None for zero."""

    __slots__ = ("gradient", "run", "state", "value")

    def __init__(self, value: Interval, gradient: Any, state: int, run: Any) -> None:
        self.value = value
        self.gradient = gradient
        self.state = state
        self.run = run
        run.operations += 1

    def chain(self, value: Interval, slope: Callable[[], Interval], state: int = REGULAR) -> "Dual":
        """A function of this number, given its range and a way to bound its slope."""
        gradient = None if self.gradient is None else self.gradient * slope().ball()
        return Dual(value, gradient, max(self.state, state), self.run)

    def undefined(self) -> "Dual":
        return Dual(REALS, None, UNDEFINED, self.run)

    def plus(self, other: "Dual") -> "Dual":
        gradient = total(self.gradient, other.gradient)
        return Dual(self.value + other.value, gradient, max(self.state, other.state), self.run)

    def minus(self, other: "Dual") -> "Dual":
        gradient = total(self.gradient, None if other.gradient is None else -other.gradient)
        return Dual(self.value - other.value, gradient, max(self.state, other.state), self.run)

    def times(self, other: "Dual") -> "Dual":
        if other is self:
            return self.whole_power(2)
        gradient = total(scaled(self.gradient, other.value), scaled(other.gradient, self.value))
        return Dual(self.value * other.value, gradient, max(self.state, other.state), self.run)

    def reciprocal(self) -> "Dual":
        value = self.value.reciprocal()
        state = IRREGULAR if self.value.holds_zero() else REGULAR
        return self.chain(value, lambda: -value.power(2), state)

    def whole_power(self, k: int) -> "Dual":
        if k < 0:
            return self.whole_power(-k).reciprocal()
        x = self.value
        return self.chain(x.power(k), lambda: point(k) * x.power(max(k - 1, 0)))

    def power(self, exponent: "Dual") -> "Dual":
        x, p = self.value, exponent.value
        if exponent.gradient is None and exponent.state == REGULAR:
            if p.lo == p.hi and p.lo.is_integer() and abs(p.lo) < LARGEST_WHOLE_POWER:
                return self.whole_power(int(p.lo.fmpq()))
            if not p.may_hold_integer():
                return self.real_power(p)
        if x.lo > ZERO:
            logarithm = self.chain(x.rising(arb.log), x.reciprocal).times(exponent)
            value = logarithm.value.exp()
            return logarithm.chain(value, lambda: value)

        # Zero has its powers, and a negative number has its whole ones.
        signed = x.lo < ZERO and p.may_hold_integer()
        if x.hi < ZERO and not signed:
            return self.undefined()
        size = (abs(x).rising(arb.log) * p).exp()
        state = max(self.state, exponent.state, IRREGULAR)
        return (self + exponent).chain(size * SIGNS if signed else size, lambda: REALS, state)

    def real_power(self, p: Interval) -> "Dual":
        """For a constant exponent that is no whole number. As in NumPy, the base must be >= 0."""
        x = self.value
        state = state_in(NOT_NEGATIVE, x, ends=p.lo > ZERO)
        if state == UNDEFINED:
            return self.undefined()
        logarithm = x.clipped(NOT_NEGATIVE).rising(arb.log)
        value = point(0) if x.hi == ZERO and p.lo > ZERO else (logarithm * p).exp()
        slope = lambda: p * (logarithm * (p - UNIT)).exp()
        return self.chain(value, slope, state)

    __add__ = __radd__ = binary(plus)
    __sub__ = binary(minus)
    __rsub__ = binary(lambda self, other: other.minus(self))
    __mul__ = __rmul__ = binary(times)
    __truediv__ = binary(lambda self, other: self.times(other.reciprocal()))
    __rtruediv__ = binary(lambda self, other: other.times(self.reciprocal()))

    def __pow__(self, exponent: Any) -> Any:
        if isinstance(exponent, np.ndarray):
            return NotImplemented
        if type(exponent) is int:
            return self.whole_power(exponent)
        return self.power(self.run.lift(exponent))

    def __rpow__(self, base: Any) -> "Dual":
        return self.run.lift(unrounded(base)).power(self)

    def __pos__(self) -> "Dual":
        return self

    def __neg__(self) -> "Dual":
        return self.chain(-self.value, lambda: -UNIT)

    def __abs__(self) -> "Dual":
        if self.value.lo >= ZERO:
            return self
        if self.value.hi <= ZERO:
            return -self
        return self.chain(abs(self.value), lambda: SIGNS)

    __lt__ = comparison(operator.lt)
    __le__ = comparison(operator.le)
    __gt__ = comparison(operator.gt)
    __ge__ = comparison(operator.ge)
    __eq__ = comparison(operator.eq)
    __ne__ = comparison(operator.ne)

    def __bool__(self) -> bool:
        return self != 0

    def __float__(self, *digits: Any) -> NoReturn:
        raise self.run.refuse(
            "f turns x into a plain number, which loses the bounds on it. Use np.sin and the like "
            "in place of math.sin; leave out float(x), int(x) and dtype=float; and fill a list or "
            "np.zeros_like(x) in place of np.zeros(n)"
        )

    __int__ = __complex__ = __round__ = __trunc__ = __floor__ = __ceil__ = __float__

    def __mod__(self, other: Any) -> NoReturn:
        raise self.run.refuse("f uses % or //, for which no bounds are known. Search each piece")

    __rmod__ = __floordiv__ = __rfloordiv__ = __divmod__ = __rdivmod__ = __mod__

    def __getattr__(self, name: str) -> Any:
        """In a plain array of objects, np.sin looks for a method called sin."""
        ufunc = vars(np).get(name)
        if not isinstance(ufunc, np.ufunc):
            raise AttributeError(f"a number in a proof has no attribute {name!r}")
        return lambda *others: self.run.rule(ufunc)(self, *others)

    def __deepcopy__(self, memo: Any) -> "Dual":
        return self

    def __repr__(self) -> str:
        return "<{:g} to {:g}>".format(*self.value.floats())


def state_in(domain: Interval, x: Interval, ends: bool) -> int:
    """How a function behaves on x, if it is continuous on the domain, with or without its ends."""
    below = operator.le if ends else operator.lt
    if below(domain.lo, x.lo) and (below(x.hi, domain.hi) or domain.hi == INFINITY):
        return REGULAR
    if below(domain.lo, x.hi) and below(x.lo, domain.hi):
        return IRREGULAR
    # NumPy goes on from log(0) with an infinity, which np.exp or np.maximum can make finite again.
    on_an_end = x.lo == x.hi and x.lo in (domain.lo, domain.hi)
    return IRREGULAR if on_an_end else UNDEFINED


def total(first: Any, second: Any) -> Any:
    if first is None or second is None:
        return second if first is None else first
    return first + second


def scaled(gradient: Any, factor: Interval) -> Any:
    return None if gradient is None else gradient * factor.ball()


def unrounded(base: Any) -> Any:
    """The base of a power. Up to Python 3.12, Fraction(1, 3) ** x hands x the float 1/3."""
    frame = inspect.currentframe() if isinstance(base, float) else None
    while frame is not None:
        if frame.f_code is Fraction.__pow__.__code__:
            return frame.f_locals[frame.f_code.co_varnames[0]]
        frame = frame.f_back
    return base
