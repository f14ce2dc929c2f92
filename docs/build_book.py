"""Build the site in build/book/ from the stored notebooks, the ledger and docs/."""

from book import site

if __name__ == "__main__":
    site.build()
    print("Open build/book/index.html")
