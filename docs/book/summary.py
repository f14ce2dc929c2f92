"""The findings in a few sentences and tables. Every number is counted from the records."""

from collections import Counter

from rootbook.compendium.display import markdown_table
from rootbook.compendium.ledger import VERDICTS

from . import claims, records

EVIDENCE = {
    "proved": "for every input",
    "exact": "for given inputs",
    "sampled": "in numerical runs",
}
NUMBERS = {4: "four", 5: "five", 6: "six"}
MEANINGS = {
    "reproduced": "holds as printed",
    "qualified": "holds once corrected",
    "refuted": "does not hold",
}


def by_source(findings):
    groups = {}
    for finding in findings:
        groups.setdefault(finding.source, []).append(finding)
    return groups


def codes():
    """A short name for each claim, such as P3: its source's initial, and its number there."""
    return {
        finding.claim.id: f"{source[0].upper()}{number}"
        for source, group in by_source(records.of_kind("claim")).items()
        for number, finding in enumerate(group, 1)
    }


def headline():
    found = records.of_kind("claim")
    count = Counter(finding.verdict for finding in found)
    sources = len(by_source(found))
    return (
        f"We recomputed the {len(found)} claims of {NUMBERS.get(sources, sources)} documents on "
        f"nonlinear systems and extrema: **{count['reproduced']} reproduced** as printed, "
        f"**{count['qualified']} qualified** by a correction, and **{count['refuted']} refuted**."
    )


def what_held(medium):
    held = [finding for finding in records.of_kind("claim") if finding.verdict == "reproduced"]
    count = Counter(finding.evidence for finding in held)
    text = (
        f"Of the {len(held)} that hold, {count['proved']} are proved, {count['exact']} are decided "
        f"in exact arithmetic, and {count['sampled']} are seen in numerical runs."
    )
    theorems = [
        medium.link(finding.claim.where, finding.anchor)
        for finding in held
        if finding.evidence == "proved" and finding.place.startswith("The paper, Theorem")
    ]
    return f"{text} The proofs include the paper’s {series(theorems)}." if theorems else text


def series(items):
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def how_many(impact, group):
    words = claims.IMPACTS[impact]
    return f"{len(group)} {words.singular if len(group) == 1 else words.heading.lower()}"


def what_did_not(medium):
    """The faults that matter, one by one, and the number of the slips."""
    groups, code = claims.errata_by_impact(), codes()
    if not groups:
        return
    grave = groups.get("conclusion", [])
    sizes = [
        medium.link(how_many(impact, group), f"erratum-{group[0].anchor}")
        for impact, group in reversed(groups.items())
    ]
    yield f"**What did not.** We found {series(sizes)}{':' if grave else '.'}"
    items = [
        f"- {medium.tag(f.verdict, code[f.claim.id])} {medium.link(f.title, f'erratum-{f.anchor}')}"
        for f in grave
    ]
    yield medium.box("faults", "\n".join(items))


def counts():
    groups = by_source(records.of_kind("claim"))
    named = {f"The {source}": group for source, group in groups.items()}
    rows = [
        [name, len(group), *(sum(f.verdict == verdict for f in group) for verdict in VERDICTS)]
        for name, group in (named | {"All": records.of_kind("claim")}).items()
    ]
    return markdown_table(["Source", "Claims", *map(str.capitalize, VERDICTS)], rows)


def ledger(medium):
    """Every entry, with a link to its checks."""
    code = codes()
    for source, group in by_source(records.of_kind("claim")).items():
        rows = [
            [
                code[finding.claim.id],
                medium.link(finding.title, finding.anchor),
                finding.claim.where,
                claims.verdict(finding, medium),
            ]
            for finding in group
        ]
        yield f"## The {source}\n\n{group[0].claim.source}."
        yield medium.box("ledger", markdown_table(["", "Claim", "Where", "Verdict"], rows))
    if results := records.of_kind("result"):
        yield "## Our own results\n\nThese are not in the sources, and are counted apart."
        for f in results:
            yield f"- {medium.link(f.title, f.anchor)} ({f.evidence}). {f.claim.statement}"
    if shown := records.of_kind("illustration"):
        yield "## Topics illustrated\n\nA source only names these, so they do not count as claims."
        yield "\n".join(f"- {medium.link(f.title, f.anchor)} (the {f.source})" for f in shown)
