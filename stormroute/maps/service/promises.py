"""Promises as a service words them: "within 2 h", "by 06:00", "at most 3 h ahead", "every 3 h"."""

import re

from stormroute.formats.error_text import shown
from stormroute.formats.units import TIME
from stormroute.maps.service.clock import CallOut
from stormroute.maps.service.model import Promise
from stormroute.maps.service.table import Table

KEYS = ("promise", "repeat", "rounds")
_WEEK = 7 * 24 * 3600
_MOST_ROUNDS = 48
_FORMS = '"within 2 h", "by 06:00", "before the storm" or "at most 3 h ahead"'
_WEATHER = r"(?:the )?(?:storm|weather|snow|frost|front)"
_PHRASES = {
    "within": re.compile(rf"within (.+?)(?: of (?:{_WEATHER}|call.?out))?"),
    "ahead": re.compile(rf"(?:at most|no more than|up to) (.+?) ahead(?: of {_WEATHER})?"),
}
_BEFORE = re.compile(rf"(?:before|ahead of) {_WEATHER}")


def read_promise(table: Table, clock: CallOut, *, stormy: bool) -> Promise:
    parts: dict[str, float] = {}
    for text in table.texts("promise"):
        for phrase in re.split(r"[,;] (?:and |but )?| and | but ", text.lower()):
            kind, seconds = _phrase(phrase, table, clock, stormy=stormy)
            if not 0 <= seconds <= _WEEK or (kind == "by" and not seconds):
                table.must_be("promise", "for a time in the week after call-out")
            if kind in parts:
                table.refuse(f"{table.name('promise')} has two limits like {shown(phrase)}.")
            parts[kind] = seconds
    every, rounds = _repeats(table)
    return Promise(parts.get("within"), parts.get("by"), parts.get("ahead"), every, rounds)


def _phrase(phrase: str, table: Table, clock: CallOut, *, stormy: bool) -> tuple[str, float]:
    if _BEFORE.fullmatch(phrase):
        if not stormy:
            table.refuse(
                f"{table.name('promise')} has {shown(phrase)}, but there is no storm. "
                'Add [storm], or promise a time such as "within 2 h".'
            )
        return "within", 0.0
    for kind, pattern in _PHRASES.items():
        if (found := pattern.fullmatch(phrase)) and (seconds := TIME.read(found[1])) is not None:
            return "by" if stormy and re.search("call.?out", phrase) else kind, seconds
    word, _, time = phrase.partition(" ")
    due = clock.seconds_to(time.upper(), table, "promise") if word == "by" else None
    if due is None:
        hint = ' Repeats go in repeat = "every 3 h".' * (word == "every")
        table.must_be("promise", f"such as {_FORMS}", hint)
    return "by", due


def _repeats(table: Table) -> tuple[float, int]:
    rounds, text = table.count("rounds", 1, _MOST_ROUNDS), table.text("repeat")
    if text is None:
        if (rounds or 1) > 1:
            table.must_be("repeat", 'the time between rounds, such as "every 3 h"')
        return 0.0, 1
    period, _, span = text.lower().removeprefix("every").partition(" for ")
    every, lasting = TIME.read(period), TIME.read(span) if span else 0.0
    if every is None or lasting is None or not 60 <= every <= _WEEK:
        table.must_be("repeat", 'such as "every 3 h" or "every 3 h for 12 h"')
    if lasting and rounds:
        table.refuse(f"{table.name('repeat')} says for how long, and so does rounds. Keep one.")
    rounds = rounds or (int(-(-lasting // every)) if lasting else 2)
    if rounds > _MOST_ROUNDS:
        table.must_be("repeat", f"for at most {_MOST_ROUNDS} rounds")
    return every, rounds
