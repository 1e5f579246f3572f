"""The manual as a site: `make docs`. It needs no network, to build or to read."""

import sys
from pathlib import Path

import isobase

sys.path.insert(0, str(Path(__file__).parent / "_site"))

project = "isobase"
release = isobase.__version__
extensions = ["myst_parser", "sphinx_copybutton", "generated_pages"]
exclude_patterns = ["_build", "_site"]

myst_heading_anchors = 4
myst_enable_extensions = ["colon_fence", "deflist"]
smartquotes = False  # keys and values are copied from the text
highlight_language = "text"
add_module_names = False
toc_object_entries_show_parents = "hide"
maximum_signature_line_length = 100
python_display_short_literal_types = True

html_theme = "furo"
html_title = f"isobase {release}"
html_static_path = ["_site/static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
html_show_search_summary = False  # a page that is opened from disk cannot fetch the others
html_theme_options = {"light_css_variables": {"code-font-size": "0.75rem"}}
