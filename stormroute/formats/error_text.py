"""How messages about a file quote its contents."""

import difflib
import json
import warnings
from collections.abc import Iterable

from stormroute.errors import InputWarning

_LONGEST_QUOTE = 60
_MOST_OFFERED = 20


def encodable(text: str) -> str:
    """With ? for each lone surrogate, such as a file name's byte that is not UTF-8."""
    return text.encode(errors="replace").decode()


def shown(value: object) -> str:
    """A value as the user would have written it, on one short line."""
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge number"
    if isinstance(value, dict):
        return "a table of keys"
    if isinstance(value, list | tuple):
        text = f"[{', '.join(map(shown, value[:_LONGEST_QUOTE]))}]"
    else:
        text = json.dumps(value, ensure_ascii=False, default=str)
    text = encodable(text)
    if len(text) <= _LONGEST_QUOTE:
        return text
    return text[:_LONGEST_QUOTE] + "..." + text[-1] * (text[-1] in '"]')


def offered(values: Iterable[str]) -> str:
    """Values to choose from, in order. Unlike `shown`, it does not stop at one short line."""
    listed = sorted(values)
    more = f" and {len(listed) - _MOST_OFFERED:,} more" * (len(listed) > _MOST_OFFERED)
    return f"[{', '.join(map(shown, listed[:_MOST_OFFERED]))}]{more}"


def suggestion(word: str, known: Iterable[str], likeness: float = 0.6) -> str:
    """A question that offers the nearest known word, or nothing if none is near."""
    spellings = {candidate.lower(): candidate for candidate in sorted(known)}
    nearest = difflib.get_close_matches(word[:_LONGEST_QUOTE].lower(), spellings, 1, likeness)
    return f" Did you mean {shown(spellings[nearest[0]])}?" if nearest else ""


def warn(source: object, sentence: str) -> None:
    warnings.warn(f"{source}: {sentence}", InputWarning, stacklevel=2)
