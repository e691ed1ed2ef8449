"""One HTML file with its styles, scripts, data and chart library inside it."""

import zlib
from base64 import b64encode
from importlib.resources import files

import msgspec
from markupsafe import Markup

from stormroute.outputs import report
from stormroute.outputs.markup import templates

_ASSETS = files(report.__name__) / "assets"
_LONGEST_PLAIN = 200_000  # Bytes. More are compressed, since a page loads at so many a second.


def render(template: str, *, title: str, data: object, **values: object) -> str:
    """Fill a template that extends `page.html`. Its scripts find `data` as `DATA`.

    The block `scripts` runs once the charts or the replay are wanted, and `definitions` at once.
    Values are escaped. The template names its styles and scripts with `inlined(NAME, ...)`.
    """
    environment = templates(report.__name__)
    environment.filters["money"] = "{:,.2f}".format
    # No "<" is left that could close the script or open a comment in it.
    embedded = _stored("data", msgspec.json.encode(data).replace(b"<", rb"\u003c"))
    library = _stored("library", _plotly_js())
    return environment.get_template(template).render(
        title=title, data=embedded, library=library, inlined=_inlined, **values
    )


def _plotly_js() -> bytes:
    """Read from where plotly keeps it today, which saves importing what the public way needs."""
    try:
        return (files("plotly") / "package_data/plotly.min.js").read_bytes()
    except OSError:
        from plotly.offline import get_plotlyjs

        return str(get_plotlyjs()).encode()


def _stored(name: str, text: bytes) -> Markup:
    """An element that the browser does not run, for the page's `storedText` to read."""
    size = ""
    if len(text) > _LONGEST_PLAIN:
        size, text = f' data-size="{len(text)}"', b64encode(zlib.compress(text, 4, wbits=-15))
    return Markup(f'<script type="text/plain" id="{name}"{size}>{text.decode()}</script>')


def _inlined(*names: str) -> Markup:
    return Markup("\n".join((_ASSETS / name).read_text("utf-8") for name in names))
