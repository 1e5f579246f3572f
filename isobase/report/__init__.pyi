from ._export import as_script as as_script
from ._html import as_html as as_html
from ._plot import plot as plot
from ._save import save as save
from ._text import as_text as as_text
