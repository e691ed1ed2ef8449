"""Headers as words, however they are joined, abbreviated or cut short."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_SHAPEFILE_CUT = 10  # The characters of a header that a Shapefile keeps.
_LONGEST = 60
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l", "\u0131": "i"})

STREET = (
    "street streets str st road roads rd rue voie strasse strassen weg calle via vial "
    "straat gate gata gatu gade vej veg vei vag tie katu stt"
)
"""Words for a street, in the languages that headers are read in."""
SEGMENT = "segment seg link edge arc section centerline centreline cl troncon abschnitt tramo"
JOINING = "of in the de du la le l d del van der"


@lru_cache(maxsize=4096)
def squashed(text: str) -> str:
    """Only the letters and digits, in lower case and without accents."""
    plain = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    return re.sub(r"[\W_]+", "", plain)


def words_in(header: str) -> list[str]:
    """Those that are set apart, by punctuation or as in camelCase."""
    return [squashed(word) for word in re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z])", header) if word]


def is_cut_from(key: str, name: str) -> bool:
    """Whether a Shapefile would shorten `name` to `key`."""
    return len(key) == _SHAPEFILE_CUT and name.lower().startswith(key)


class Vocabulary:
    """Matches a header that has one of the `heads`, and otherwise only `extras`.

    So with the head `name` and the extra `street`, STREET_NAM matches, and TOWN_NAME does not.
    """

    def __init__(self, heads: str, extras: str = "") -> None:
        self._heads = heads.split()
        self._words = [*self._heads, *extras.split(), *JOINING.split()]

    def words(self, key: str) -> tuple[str, ...]:
        """The header's words, or none if it does not match."""
        text = squashed(key)
        if len(text) > _LONGEST or ":" in key:
            return ()
        # The fewest words that spell each beginning of the header, with a head and without.
        spelt: dict[tuple[int, bool], tuple[str, ...]] = {(0, False): ()}
        for start in range(len(text)):
            rest = text[start:]
            following = [word for word in self._words if rest.startswith(word)]
            for headed in (False, True):
                if (before := spelt.get((start, headed))) is None:
                    continue
                cut = len(key) == _SHAPEFILE_CUT and (headed or len(rest) > 1)
                for word in following + [w for w in self._words if cut and w.startswith(rest)]:
                    state = min(start + len(word), len(text)), headed or word in self._heads
                    if state not in spelt or len(spelt[state]) > len(before) + 1:
                        spelt[state] = (*before, word)
        return spelt.get((len(text), True), ())

    def matching(self, keys: Iterable[str]) -> list[str]:
        """The keys that match: those with earlier heads first, and then those with fewer words."""

        def rank(key: str) -> tuple[int, int]:
            words = self.words(key)
            return min(self._heads.index(w) for w in words if w in self._heads), len(words)

        return sorted(sorted(filter(self.words, keys)), key=rank)
