"""The claims as printed, and verdicts derived from checks on them."""

import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .display import markdown_table, say

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the notebooks and the data inside the package; a checkout has them at its root.
ROOT = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parents[1]
DATA = ROOT / "data"
VERDICTS = ("reproduced", "qualified", "refuted")


@dataclass(frozen=True)
class Claim:
    id: str
    source: str
    where: str
    statement: str
    expected: str
    correction: str = ""  # what holds instead, unless the claim is reproduced
    printed: dict[str, Any] = field(default_factory=dict)


def read_ledger() -> dict[str, Claim]:
    """Every claim by its id, in the order of the sources and within them."""
    files = [tomllib.loads(path.read_text("utf-8")) for path in (DATA / "claims").glob("*.toml")]
    return {
        entry["id"]: Claim(source=file["source"], **entry)
        for file in sorted(files, key=lambda file: file["order"])
        for entry in file["claim"]
    }


class Line(NamedTuple):
    role: str
    text: str
    printed: str
    computed: str
    passed: bool


class Check:
    """The evidence on one claim. A condition is a truth value, or one for each instance."""

    def __init__(self, claim: Claim) -> None:
        self.claim = claim
        self.lines: list[Line] = []
        self.unread = set(claim.printed)

    def printed(self, name: str) -> Any:
        return np.array(self.claim.printed[name], dtype=float)

    def matches(self, name: str, computed: Any) -> None:
        """As printed: the computed numbers round to the ledger's digits."""
        printed, computed = np.array(self.claim.printed[name]), np.asarray(computed, dtype=float)
        if printed.shape != computed.shape:
            raise ValueError(f"{self.claim.id}: {name} has shape {printed.shape} in the ledger")
        self.unread.discard(name)
        for k, (texts, values) in enumerate(zip(np.atleast_2d(printed), np.atleast_2d(computed))):
            places = [-int(Decimal(text).as_tuple().exponent) for text in texts]
            shown = [f"{v:z.{p + 2 if p else 0}f}" for v, p in zip(values, places)]
            passed = all(
                np.isfinite(v) and abs(Decimal(v) - Decimal(text)).scaleb(p) <= Decimal("0.5")
                for text, v, p in zip(texts, values, places)
            )
            label = f"{name}, row {k + 1}" if printed.ndim == 2 else name
            self.lines.append(Line("as printed", label, " ".join(texts), " ".join(shown), passed))

    def holds(self, text: str, condition: Any, evidence: str = "") -> None:
        """As printed: a statement of the source's."""
        self._add("as printed", text, condition, evidence)

    def corrected(self, text: str, condition: Any, evidence: str = "") -> None:
        """The statement with our correction."""
        self._add("corrected", text, condition, evidence)

    def control(self, text: str, condition: Any, evidence: str = "") -> None:
        """A fact that the experiment relies on. If it fails, there is no verdict."""
        self._add("control", text, condition, evidence)

    def _add(self, role: str, text: str, condition: Any, evidence: str) -> None:
        outcomes = np.asarray(condition)
        if outcomes.dtype != bool or not outcomes.size:
            raise TypeError(f"{self.claim.id}: {text!r} needs one truth value or more")
        count = f"{outcomes.sum()} of {outcomes.size}" if outcomes.size > 1 else ""
        self.lines.append(Line(role, text, "", evidence or count, bool(outcomes.all())))

    @property
    def verdict(self) -> str:
        printed, corrected, control = (
            [line.passed for line in self.lines if line.role == role]
            for role in ("as printed", "corrected", "control")
        )
        if not printed or self.unread or not all(control):
            return "inconclusive"
        if all(printed):
            return "reproduced"
        return "qualified" if corrected and all(corrected) else "refuted"

    def report(self) -> str:
        claim, verdict = self.claim, self.verdict
        rows = [
            [
                f"*{line.role}:* {line.text}",
                line.printed,
                line.computed,
                "holds" if line.passed else "**fails**",
            ]
            for line in self.lines
        ]
        header = ["Check", "Printed", "Computed", "Outcome"]
        used = [k for k in range(4) if any(row[k] for row in rows)]
        parts = [
            f"**Claim `{claim.id}`** ({claim.where}). {claim.statement}",
            markdown_table([header[k] for k in used], [[row[k] for k in used] for row in rows]),
            f"**Verdict: {verdict}.** "
            + (
                claim.correction
                if verdict == claim.expected
                else f"The ledger expects: {claim.expected}."
            ),
        ]
        return "\n\n".join(parts).strip()

    def record(self) -> dict[str, Any]:
        def outcome(line: Line) -> str:
            if line.printed:
                return f"{line.text} = {line.computed}"
            detail = f" ({line.computed})" if line.computed else ""
            return f"{line.role}, {line.text}: {'holds' if line.passed else 'fails'}{detail}"

        numbers = [f"{line.text} = {line.printed}" for line in self.lines if line.printed]
        return {
            "id": self.claim.id,
            "verdict": self.verdict,
            "printed": "; ".join(numbers) or self.claim.statement,
            "computed": "; ".join(map(outcome, self.lines)),
        }


@contextmanager
def claim(id: str) -> Iterator[Check]:
    """Check a claim, and show printed beside computed. The runner reads the verdict from there."""
    check = Check(read_ledger()[id])
    yield check
    say(check.report(), claim=check.record())
