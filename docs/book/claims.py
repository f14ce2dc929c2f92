"""A claim as a box in its chapter, and as an erratum."""

from typing import NamedTuple

from rootbook.compendium.display import markdown_table

from . import records


class Impact(NamedTuple):
    """What an erratum's correction changes, in words."""

    heading: str
    singular: str
    meaning: str


IMPACTS = {
    "conclusion": Impact(
        "Faults that change a conclusion",
        "fault that changes a conclusion",
        "A reader who relied on these as printed could be misled.",
    ),
    "wording": Impact(
        "Slips of wording",
        "slip of wording",
        "A word or a symbol is wrong, and the method is not affected.",
    ),
    "digit": Impact(
        "Slips of a last digit",
        "slip of a last digit",
        "The result stands, but for its last printed digit.",
    ),
    "": Impact("Other corrections", "other correction", "The ledger does not grade these."),
}
MOST_ROWS = 5  # shown of a table that is twice as long or more, if all its checks hold
LABELS = {"claim": "Claim", "result": "Our result", "illustration": "Illustration"}


def counted(number, noun):
    return f"{number} {noun}" + "s" * (number != 1)


def table(checks, medium):
    """Without the columns that would be empty, or a role that goes without saying."""
    if all(check.role == "as printed" and check.holds for check in checks):
        checks = [check._replace(role="") for check in checks]
    header = ["Check", "Printed", "Computed", "Outcome"]
    rows = [[wording(c, medium), c.printed, c.computed, outcome(c, medium)] for c in checks]
    used = [k for k in range(len(header)) if any(row[k] for row in rows)]
    text = markdown_table([header[k] for k in used], [[row[k] for k in used] for row in rows])
    return medium.box("checks", text)


def wording(check, medium):
    return f"{medium.tag('role', f'{check.role}:')} {check.text}" if check.role else check.text


def outcome(check, medium):
    word = "holds" if check.holds else "fails"
    return medium.tag(word, word)


def verdict(finding, medium):
    if finding.kind == "illustration":
        return medium.tag("evidence", "illustrated")
    if finding.kind == "result" and finding.verdict == "reproduced":  # nobody printed it before
        return medium.tag("reproduced", finding.evidence)
    badge = medium.tag(finding.verdict, finding.verdict)
    return f"{badge} {medium.tag('evidence', finding.evidence)}"


def evidence(finding, medium):
    """The checks that decide, and under a fold those that guard the experiment."""
    first, rest = finding.decisive[:MOST_ROWS], finding.decisive[MOST_ROWS:]
    if finding.verdict != "reproduced" or len(rest) < MOST_ROWS:
        first, rest = finding.decisive, []
    yield table(first, medium)
    if rest:
        yield medium.fold("controls", f"{len(rest)} more checks", table(rest, medium))
    if others := finding.supporting:
        roles = [check.role for check in others]
        label = " and ".join(counted(roles.count(role), role) for role in sorted(set(roles)))
        yield medium.fold("controls", label, table(others, medium))


def statements(claim):
    if not claim.correction:
        return [claim.statement]
    return [f"**What is claimed.** {claim.statement}", f"**What holds.** {claim.correction}"]


def box(finding, medium):
    label = LABELS[finding.kind] if finding.verdict == "reproduced" else "Erratum"
    return medium.box(
        f"claim-{finding.verdict}",
        medium.heading(f"**{label}: {finding.title}**", verdict(finding, medium)),
        medium.box("place", f"{finding.place} · `{finding.claim.id}`"),
        *statements(finding.claim),
        *evidence(finding, medium),
        anchor=finding.anchor,
    )


def errata_by_impact():
    """The sources' claims that fail as printed, from the gravest down."""
    failed = [finding for finding in records.of_kind("claim") if finding.verdict != "reproduced"]
    failed.sort(key=lambda finding: finding.verdict != "refuted")
    groups = {impact: [f for f in failed if f.claim.impact == impact] for impact in IMPACTS}
    return {impact: group for impact, group in groups.items() if group}


def errata(medium):
    yield "# Errata"
    yield (
        "These claims do not hold as printed. Each is given in our words, with the smallest "
        "correction that we found and the checks that decide it. The whole argument is in the "
        "chapter."
    )
    for impact, group in errata_by_impact().items():
        yield f"## {IMPACTS[impact].heading}\n\n{IMPACTS[impact].meaning}"
        for finding in group:
            chapter = medium.link(records.title(finding.chapter), finding.anchor)
            yield medium.section(f"### {finding.title}", f"erratum-{finding.anchor}")
            yield medium.box(
                f"claim-{finding.verdict}",
                medium.heading(finding.place, verdict(finding, medium)),
                *statements(finding.claim),
                table(finding.decisive, medium),
                medium.box("place", f"`{finding.claim.id}` · worked out in {chapter}"),
            )
