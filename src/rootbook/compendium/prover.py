"""Inequalities between terms, decided by z3's complete procedure for real polynomials."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

import z3

from .terms import Term

WORK = 5_000_000  # z3's own count of steps. A clock would give another answer on another machine.
PLAIN_VALUES = ("1", "2", "3", "4", "1/2", "0", "-1", "1/4", "5", "8", "-2")
OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    "and": z3.And,
    "or": z3.Or,
    "not": z3.Not,
    "abs": z3.Abs,
}


class Question:
    """Can these conditions all hold? Each f(x) and each real power is an unknown of its own."""

    def __init__(self, conditions: Sequence[Term]) -> None:
        self.context = z3.Context()  # a new one, so that no answer depends on earlier questions
        self.unknowns: dict[str, Any] = {}
        self.facts: list[Any] = []
        self.defined: list[Any] = []  # what the terms need in order to have values
        self.facts += [self.translate(condition) for condition in conditions]

    def translate(self, value: Term) -> Any:
        if value.op == "number":
            return z3.RealVal(str(value.args[0]), self.context)
        if value.op == "**":
            base, exponent = value.args
            return self.translate(base) ** exponent if exponent else z3.RealVal(1, self.context)
        if value.op == "/":
            self.defined.append(self.translate(value.args[1]) != 0)
        if value.op in OPERATORS:
            return OPERATORS[value.op](*map(self.translate, value.args))
        name = repr(value)
        if name not in self.unknowns:
            self.unknowns[name] = new = z3.Real(name, self.context)
            if value.op == "sqrt":
                square = self.translate(value.args[0])
                self.defined.append(square >= 0)
                self.facts.append(z3.Implies(square >= 0, z3.And(new >= 0, new * new == square)))
            if value.op == "power":
                base = self.translate(value.args[0])
                self.defined.append(base > 0)
                self.facts.append(z3.Implies(base > 0, new > 0))
        return self.unknowns[name]

    def answer(self, *more: Any) -> str:
        """One of "sat" (they can), "unsat" (they cannot) and "unknown"."""
        self.solver = z3.Tactic("qfnra-nlsat", self.context).solver()
        self.solver.set("rlimit", WORK)
        self.solver.add(*self.facts, *more)
        return str(self.solver.check())

    def example(self) -> dict[str, str]:
        """Plain values, fixed in order of appearance. Unlike z3's own, they never vary."""
        chosen = {}
        for name, unknown in self.unknowns.items():
            fitting = (value for value in PLAIN_VALUES if self.answer(unknown == value) == "sat")
            if value := next(fitting, "") or self.forced(unknown):
                chosen[name] = value
                self.facts.append(unknown == value)
        return chosen

    def forced(self, unknown: Any) -> str:
        """The one fraction that the unknown can be, or "" if it has a choice."""
        if self.answer() != "sat":
            return ""
        value = self.solver.model()[unknown]
        is_forced = z3.is_rational_value(value) and self.answer(unknown != value) == "unsat"
        return str(value) if is_forced else ""


def can_hold(conditions: Sequence[Term]) -> bool:
    return Question(conditions).answer() == "sat"


def follows(given: Sequence[Term], then: Term) -> bool:
    """Whether z3 proves the conclusion, from hypotheses that do not contradict each other.

    They must also keep every denominator from 0, and the base of every real power above it.
    """
    question = Question(given)
    conclusion = question.translate(then)
    denial = z3.Not(z3.And(conclusion, *question.defined))
    return question.answer(denial) == "unsat" and question.answer() == "sat"


def counterexample(given: Sequence[Term], then: Term) -> str:
    """Values that meet the hypotheses and not the conclusion, or "" if z3 finds none.

    A real power is only a positive unknown to z3, so check its value before you show it.
    """
    question = Question([*given, Term("not", then)])
    question.facts += question.defined
    if question.answer() != "sat":
        return ""
    values = question.example()
    rest = ["…"] if len(values) < len(question.unknowns) else []
    return ", ".join([f"{name} = {value}" for name, value in values.items()] + rest)
