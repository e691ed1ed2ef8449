"""The signs that a server sent only a part of a map, or an error in its place."""

import re
from collections.abc import Sequence

from stormroute.errors import InputError
from stormroute.formats.documents import Document
from stormroute.formats.error_text import shown, warn
from stormroute.maps.readers.json_values import table

_TOTALS = ("numberMatched", "totalFeatures", "total_count")
_USUAL_PAGES = (1000, 2000)  # Where ArcGIS servers stop, unless they are set otherwise.
_CURE = "Download the whole layer as a file, or fetch every page."
_ERROR_PAGE = re.compile(
    r"<(?:title|(?:\w+:)?ExceptionText|ServiceException|Message)\b[^<>]*>", re.I
)


def refuse_error_reply(document: Document, source: object) -> None:
    if document.get("error") and "features" not in document:
        said = table(document["error"]).get("message") or document.get("message")
        raise _error(said or document["error"], source)


def refuse_error_page(root: str, text: str, source: object) -> None:
    """Refuses a web page, or an error in XML. `root` is the name of the first element."""
    if root.lower() in ("html", "head", "body", "error") or root.endswith("ExceptionReport"):
        start = _ERROR_PAGE.search(text)
        said = text[start.end() : start.end() + 500].partition("<")[0] if start else ""
        raise _error(" ".join(said.split()), source, "an HTML or XML page")


def _error(said: object, source: object, what: str = "an error") -> InputError:
    quote = f" ({shown(said)})" if said else ""
    return InputError(
        f"{source}: this is {what} from a server{quote}, and not a map. "
        "Check the address, and download the data again."
    )


def warn_if_incomplete(pages: Sequence[Document], count: int, source: object) -> None:
    """`pages` are the replies that one file holds, with `count` features in all."""
    last = table(pages[-1].get("metadata")) | table(pages[-1].get("properties")) | pages[-1]
    totals = [(key, str(last.get(key.lower()))) for key in _TOTALS]
    totals = [(key, total) for key, total in totals if re.fullmatch(r"[0-9]{1,15}", total)]
    links = last["links"] if isinstance(last.get("links"), list) else []
    if str(last.get("exceededtransferlimit")).lower() == "true":
        sign = "it says exceededTransferLimit"
    elif last.get("truncated") is True:
        sign = "it says that it is truncated"
    elif totals:
        sign = next((f"its {key} is {int(n):,}" for key, n in totals if int(n) > count), "")
    elif last.get("next") or any(table(link).get("rel") == "next" for link in links):
        sign = "it links to a next page"
    else:
        sign = ""
        if count in _USUAL_PAGES and "exceededtransferlimit" not in last:
            warn(
                source,
                f"there are exactly {count:,} features, which is where many servers stop. "
                "If this is a download, check that it is not incomplete.",
            )
    if sign:
        warn(
            source,
            f"the download is incomplete, so streets are missing: it has {count:,} features, "
            f"but {sign}. {_CURE}",
        )
