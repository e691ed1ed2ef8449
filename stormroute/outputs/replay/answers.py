"""A night in real units, as a manager asks for it. It is the `summary` of a result.

A figure is None where the scenario does not give its unit or its price. Times are in the scenario's
units, and each `finished_at` is the same moment by the clock.
"""

from collections.abc import Iterator

from msgspec import UNSET, Struct, UnsetType

from stormroute.outputs.replay.quantities import duration


class Money(Struct, frozen=True):
    """What the prices for each kilometre, hour, call-out and tonne come to."""

    currency: str
    distance: float
    hours: float
    call_outs: float
    salt: float
    total: float


class Work(Struct, frozen=True, kw_only=True):
    """What one truck did, or all of them."""

    treated_km: float | None
    """Each pass counts."""
    driven_km: float | None
    """In all, treated or not."""
    hours: float
    """From leaving to finishing, with waits and refills."""
    tonnes: float | None
    refills: int
    money: Money | None


class TruckWork(Work, frozen=True, kw_only=True):
    vehicle: str
    left_at: str
    home_at: str


class Promise(Struct, frozen=True, kw_only=True):
    """How the streets of a priority fared, or all the streets."""

    id: str | None
    passes: int
    """Under real weather, only those of the streets that it calls for."""
    missed: int
    """Passes that were never made."""
    late: int
    early: int
    """Passes that began before their window opened, which breaks no promise unless `too_early`."""
    on_time: float
    """The share of `passes` that were made, and were neither `late` nor `too_early`."""
    worst_lateness: float
    finished: float | None
    """When the last pass that was made ended."""
    finished_at: str | None
    needless: int | UnsetType = UNSET
    """Under real weather: the passes made on the other streets, neither on time nor late."""
    too_early: int | UnsetType = UNSET
    """Under real weather: those of `early` that are charged for it, as salt does not last."""


class Answers(Work, frozen=True, kw_only=True):
    on_time: float
    """As for a `Promise`, over all the passes. So are the next three."""
    missed: int
    finished: float | None
    finished_at: str | None
    home_at: str | None
    """When the last truck came home."""
    priorities: tuple[Promise, ...]
    """The scenario's, and then the streets with none, whose `id` is None."""
    trucks: tuple[TruckWork, ...]


def work_figures(work: Work) -> dict[str, str]:
    """Those that are known, as people read them."""
    figures = {
        "Treated": None if work.treated_km is None else f"{work.treated_km:,.1f} km",
        "Driven in all": None if work.driven_km is None else f"{work.driven_km:,.1f} km",
        "Truck hours": f"{work.hours:,.1f} h",
        "Salt": None if work.tonnes is None else f"{work.tonnes:,.1f} t",
        "Money": work.money and priced(work.money.total, work.money.currency),
    }
    return {label: text for label, text in figures.items() if text}


def figures(answers: Answers) -> dict[str, str]:
    found = work_figures(answers) | {"On time": kept(answers)}
    if passes := too_early(answers):
        found["Passes too early"] = f"{passes:,}"
    times = {"Last street done": answers.finished_at, "Last truck home": answers.home_at}
    return found | {label: text for label, text in times.items() if text}


def promise_rows(answers: Answers, seconds_per_unit: float) -> Iterator[list[str]]:
    """A heading, and a row for each priority. There is none if the scenario has no priorities."""
    if any(each.id is not None for each in answers.priorities):
        early = ["Too early"] if too_early(answers) else []
        yield ["Priority", "Passes", "Finished", "Promise kept", *early, "Worst lateness"]
        for each in answers.priorities:
            made = f"{each.passes - each.missed:,} of " * bool(each.missed)
            worst = each.worst_lateness * seconds_per_unit
            yield [
                "(none)" if each.id is None else each.id,
                f"{made}{each.passes:,}",
                each.finished_at or "-",
                kept(each),
                *([f"{each.too_early or 0:,}"] if early else []),
                duration(worst) if worst else "-",
            ]


def too_early(answers: Answers) -> int:
    """The passes that were further ahead of real weather than their promises allow."""
    return sum(each.too_early or 0 for each in answers.priorities)


def kept(promises: Answers | Promise) -> str:
    """The share that is on time, or a dash if real weather called for no pass at all."""
    parts = promises.priorities if isinstance(promises, Answers) else (promises,)
    idle = parts and all(each.needless is not UNSET and not each.passes for each in parts)
    return "-" if idle else percent(promises.on_time)


def priced(amount: float, currency: str) -> str:
    """A sign such as £ goes before the amount, and a word such as CAD or kr after it."""
    number = f"{amount:,.0f}" if abs(amount) >= 100 else f"{amount:,.2f}"
    return f"{number} {currency}".strip() if currency[-1:].isalpha() else f"{currency}{number}"


def percent(share: float) -> str:
    """Never 100% unless it is all."""
    return "100%" if share == 1 else f"{min(share, 0.999):.1%}"
