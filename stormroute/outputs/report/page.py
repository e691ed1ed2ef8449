"""One HTML file with its styles, scripts, data and chart library inside it."""

from importlib.resources import files

import msgspec
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from stormroute.outputs import report

_ASSETS = files(report.__name__) / "assets"


def render(template: str, *, title: str, data: object, **values: object) -> str:
    """Fill a template that extends `page.html`. Its scripts find `data` as `DATA`.

    The block `scripts` runs once the charts or the replay are wanted, and `definitions` at once.
    Values are escaped. The template names its styles and scripts with `inlined(NAME, ...)`.
    """
    environment = Environment(
        loader=PackageLoader(report.__name__, "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["money"] = "{:,.2f}".format
    # No "<" is left that could close the script or open a comment in it.
    embedded = msgspec.json.encode(data).decode().replace("<", "\\u003c")
    library = (files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8")
    return environment.get_template(template).render(
        title=title, data=Markup(embedded), library=Markup(library), inlined=_inlined, **values
    )


def _inlined(*names: str) -> Markup:
    return Markup("\n".join((_ASSETS / name).read_text("utf-8") for name in names))
