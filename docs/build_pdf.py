"""Write the whole book and the replication report as PDFs, from what the site is built from."""

from book import pdf

if __name__ == "__main__":
    pdf.build()
    print("Wrote build/rootbook.pdf and build/report.pdf")
