"""A star of four roads, whose best plans are worked out by hand, and made-up rows of a table."""

import json

from decision_center.gritting.ledger import Route
from stormroute.outputs.replay.answers import Answers, Money, Promise
from stormroute.runtime.settings import Flags
from stormroute.sizing.question import read_question
from stormroute.sizing.rows import Row
from stormroute.sizing.study import study
from stormroute.sizing.trials import Night


def star(folder, fleet=None, **keys):
    """Each road takes 10 out and 10 back, and should be begun by time 25.

    One truck begins them at 0, 20, 40 and 60, and so is late by 15 and 35. Two are on time.
    """
    service = {"demand": 1, "window": [0, 25]}
    streets = [
        {"id": end, "from": "yard", "to": end, "time": 10, "two_way": True, "service": service}
        for end in "abcd"
    ]
    fleet = {"depot": "yard", "capacity": 4, "fixed_cost": 5} | (fleet or {})
    path = folder / "star.json"
    path.write_text(json.dumps({"format": 2, "streets": streets, "fleet": fleet} | keys))
    return path


def studied(path, workers=1, **flags):
    return study(read_question(path, Flags(0, effort=0.02), **flags), workers)


def night(cost, on_time=1.0, *, money=None, main=None, missed=0, overdue=0):
    """`main` is the share on time of a priority of 100 passes."""
    ends = {"missed": missed, "finished": 1.0, "finished_at": ""}
    promise = Promise(
        id="main", passes=100, late=0, early=0, on_time=main, worst_lateness=0, **ends
    )
    answers = Answers(
        **dict.fromkeys(("treated_km", "driven_km", "tonnes", "home_at")),
        **ends,
        hours=1,
        refills=0,
        money=money and Money("£", money, 0, 0, 0, money),
        on_time=on_time,
        priorities=() if main is None else (promise,),
        trucks=(),
    )
    return Night(cost, answers, (Route("v1", ()),), overdue)


def rows(*nights, worst=()):
    worst = worst or [None] * len(nights)
    pairs = enumerate(zip(nights, worst, strict=True), 1)
    return [Row(size, {"": size}, calm, worst=bad) for size, (calm, bad) in pairs]
