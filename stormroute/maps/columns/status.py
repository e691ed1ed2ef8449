"""A life-cycle column, which tells the streets that exist from those planned or removed."""

import re

from stormroute.formats.error_text import shown, warn
from stormroute.maps.choices import Choices
from stormroute.maps.columns.headers import SEGMENT, STREET, Vocabulary, is_cut_from, squashed
from stormroute.maps.columns.sheet import Sheet, is_blank

_STATUS = Vocabulary(
    "lifecycle status stat statut etat estado zustand stato tila stage",
    f"{STREET} {SEGMENT} lc asset feature operational oper construction const built code cd desc "
    "objet physique bau",
)
_EXISTS = re.compile(
    r"a|act|actif|activ[eoa]|aktiv|exist.*|ex|built|asbuilt|constructed|open(totraffic)?|current"
    r"|in(service|use|betrieb|gebruik)|operational|enservic(e|io)|bestand|bestaand|befintlig"
    r"|eksisterende|completed?"
)
_ABSENT = re.compile(
    r"prp|prop|pro|rem|uc|aba|abn|aband?|ret|pln|plan|(propos|planned|planning|future|removed"
    r"|retired|abandon|demolish|vacated|decommission|deleted|historic|paper|unbuilt|unopened"
    r"|not(built|constructed)|(under|in|en)?construc[tc]ion|inactive|outofservice|disused).*"
    r"|enprojet|projetee?|geplant|inplanung|imbau|stillgelegt|proyectad[oa]|gepland|inaanleg"
    r"|planerad|planlagt"
)


def leave_out_absent(sheet: Sheet, choices: Choices) -> None:
    """Does nothing with a column that the user picks streets by."""
    picks = [text.rpartition("=")[0] for text in (*choices.only, *choices.skip, *choices.treat)]
    for key in sheet.like(_STATUS):
        values = {v: squashed(v) for v in sheet.values(key) if not is_blank(v)}
        absent = {value for value, word in values.items() if _ABSENT.fullmatch(word)}
        existing = {value for value, word in values.items() if _EXISTS.fullmatch(word)}
        picked = any(squashed(p) == squashed(key) or is_cut_from(key, p) for p in picks)
        if not picked and (absent or existing or "lifecycle" in _STATUS.words(key)):
            _leave_out(sheet, key, absent, set(values) - absent - existing, bool(existing))


def _leave_out(sheet: Sheet, key: str, absent: set[str], unknown: set[str], sure: bool) -> None:
    column, counts = sheet.spelt(key), sheet.values(key)
    # If most streets are "planned" and none "existing", it is their gritting that is planned.
    if not sure and 2 * sum(counts[value] for value in absent) > sheet.size:
        absent, unknown = set(), absent | unknown
    if absent:
        reason = f"not built, or no longer there ({column} is {', '.join(sorted(absent)[:8])})"
        sheet.leave_out(lambda line: reason if line.tags.get(key) in absent else None)
        sheet.record("status", [key], "--only, --skip")
    if unknown:
        warn(
            sheet.source,
            f"{shown(column)} is one of {shown(sorted(unknown))} on "
            f"{sum(counts[value] for value in unknown):,} streets, which were taken to exist. "
            f"If they do not, add --skip {column}=VALUE,VALUE with every value to leave out.",
        )
