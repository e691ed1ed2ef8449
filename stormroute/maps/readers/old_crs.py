"""The ways in which OSMnx wrote a coordinate system before 2020."""

import ast
import re
from contextlib import suppress


def modern_crs(text: str) -> str:
    """As PROJ now takes it: {'init': 'epsg:4326'} and +init=epsg:4326 are both epsg:4326."""
    if text.startswith("{") and len(text) < 2000:
        with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            table = ast.literal_eval(re.sub(r"\b(true|false)\b", lambda m: m[0].title(), text))
            if isinstance(table, dict) and table.keys() & {"init", "proj"}:
                text = " ".join(
                    f"+{key}" if value is True else f"+{key}={value}"
                    for key, value in table.items()
                    if value is not False and value is not None
                )
    if "+init=" in text and "+proj=" not in text:
        init = re.search(r"\+init=(\w+:\d+)", text)
        return init[1] if init else text
    return text
