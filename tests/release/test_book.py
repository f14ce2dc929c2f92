"""The built book, opened from disk."""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect

from rootbook.compendium.ledger import ROOT, read_ledger

BOOK = ROOT / "build/book"
PAGES = [BOOK / f"{name}.html" for name in ("index", "errata", "gallery", "reference")]
PAGES += [
    BOOK / path.relative_to(ROOT).with_suffix(".html")
    for pattern in ("notebooks/*.ipynb", "docs/*.md")
    for path in sorted(ROOT.glob(pattern))
]


@pytest.fixture
def page(browser):
    context = browser.new_context(offline=True)
    page, faults = context.new_page(), []
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or faults.append(r.url))
    page.on("requestfailed", lambda r: r.failure == "net::ERR_ABORTED" or faults.append(r.url))
    page.on("pageerror", lambda error: faults.append(str(error)))
    yield page
    context.close()
    assert not faults


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_a_page_is_whole_and_fits_a_phone(page, path):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(path.as_uri())
    expect(page.locator(".math:not(:has(mjx-container))")).to_have_count(0)
    expect(page.locator("mjx-merror")).to_have_count(0)
    assert page.locator("mjx-container").count() or path.parent.name != "notebooks"
    assert not re.search(r"\$\S[^$]*\S\$", " ".join(page.locator("article p").all_inner_texts()))
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    for link in set(page.evaluate("[...document.links].map(link => link.href)")):
        scheme, _, target, _, fragment = urlsplit(link)
        if scheme == "file":
            html = Path(unquote(target)).read_bytes()
            assert not fragment or f'id="{unquote(fragment)}"'.encode() in html, link


def test_the_front_page_leads_to_each_claims_check(page):
    page.goto(PAGES[0].as_uri())
    links = {
        id: page.get_by_role("link", name=id, exact=True).get_attribute("href")
        for id in read_ledger()
    }
    for id, link in links.items():
        name, _, anchor = link.partition("#")
        after = (BOOK / name).read_text("utf-8").partition(f'id="{anchor}"')[2]
        assert re.search(r"Claim <code.*?class=\"pre\">(.*?)<", after)[1] == id


def test_the_errata_are_the_claims_that_fail(page):
    page.goto(PAGES[1].as_uri())
    listed = [text.partition(":")[0] for text in page.locator("article h2").all_inner_texts()]
    assert listed == [c.id for c in read_ledger().values() if c.expected != "reproduced"]
    expect(page.locator("article table")).to_have_count(len(listed))


def test_each_figure_in_the_gallery_is_a_link(page):
    page.goto(PAGES[2].as_uri())
    expect(page.locator("article a[href*=notebooks] img")).to_have_count(
        len(list(ROOT.glob("figures/*.png")))
    )


def test_search(page):
    page.goto((BOOK / "search.html").as_uri() + "?q=McKinnon")
    expect(page.locator("#search-results a[href*='09-several-variables']").first).to_be_visible()
