"""The templates of the self-contained pages, filled in with escaping on."""

from functools import cache
from html import escape

from jinja2 import Environment, PackageLoader, StrictUndefined

from denot.messages.words import printable


def page(template: str, **values: object) -> str:
    return _templates().get_template(template).render(values)


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("denot", "."),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        undefined=StrictUndefined,
    )
    templates.filters["printable"] = printable
    return templates


def framed(html: str, title: str) -> str:
    """Wrap a page in a frame, so that its styles and keys do not affect the rest of a notebook."""
    return (
        f'<iframe title="{escape(title)}" sandbox="allow-scripts" srcdoc="{escape(html)}" '
        'style="width:100%;height:42em;border:0;resize:vertical"></iframe>'
    )
