from .export import as_script as as_script
from .pages import as_html as as_html
from .plotting import plot as plot
from .saving import save as save
from .stored.loading import load as load
from .terminal import as_text as as_text
