"""The book's parts, in reading order."""

from rootbook.compendium.ledger import ROOT

BUILD = ROOT / "build"
SUBTITLE = "A book on nonlinear systems and extrema that checks itself"
AUTHOR = "The rootbook contributors"

# Notebooks by their numbers. Any other one goes at the end of the last part.
CHAPTERS = {
    "": ["00"],
    "The paper": ["15", "01", "02", "03", "04", "05"],
    "Notes, slides and report": ["06", "07", "08", "09"],
    "Beyond the sources": ["17", "11", "16", "10", "12", "13", "14"],
}
# Pages of docs/. Any other one goes at the end.
MANUAL = ["solvers", "files", "reproducing", "performance", "architecture", "publishing"]
SOURCES = ROOT / "docs/sources.md"


def parts():
    """The notebooks of each part, by its caption."""
    paths = sorted((ROOT / "notebooks").glob("[0-9]*.ipynb"))
    found = {
        caption: [path for number in numbers for path in paths if path.match(f"{number}-*")]
        for caption, numbers in CHAPTERS.items()
    }
    placed = {path for part in found.values() for path in part}
    *_, last = found.values()
    last.extend(path for path in paths if path not in placed)
    return found


def chapters():
    return [path for part in parts().values() for path in part]


def manual():
    named = [ROOT / f"docs/{name}.md" for name in MANUAL]
    return named + sorted(set(ROOT.glob("docs/*.md")) - {*named, SOURCES})
