"""HTML, SVG and XML in which a user's text stays text."""

import re

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    """With a replacement sign for each character that XML forbids, escaped or not."""
    return _NOT_XML.sub("\ufffd", text)


def tag(name: str, content: str = "", /, **attributes: object) -> Markup:
    """An element, with its text and values escaped. `stroke_width` is written stroke-width."""
    pairs = Markup().join(
        Markup(' {}="{}"').format(
            key.strip("_").replace("_", "-"), round(value, 1) if type(value) is float else value
        )
        for key, value in attributes.items()
    )
    return Markup(xml_text(Markup("<{0}{1}>{2}</{0}>").format(name, pairs, content)))


def templates(package: str) -> Environment:
    """Those in a package's `assets`. Values are escaped, and a missing one is an error."""
    return Environment(
        loader=PackageLoader(package, "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
