"""Sphinx's settings for the book."""

project = html_title = "rootbook"
author = "the rootbook contributors"
copyright = "2026, the rootbook contributors"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # the stored outputs are the ones that nbval guards
nb_render_markdown_format = "myst"
default_role = "py:obj"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_use_ivar = True
napoleon_attr_annotations = False

html_theme = "sphinx_book_theme"
html_theme_options = {"navbar_persistent": [], "use_download_button": False}
html_static_path = ["book.css"]
html_css_files = ["book.css"]
html_show_search_summary = False  # summaries are fetched, which a page opened from disk may not do
