"""A night of real weather in a few sentences, with which its report opens."""

from stormroute.kinds.gritting.replay.forecasts import Forecasts, Issue
from stormroute.kinds.gritting.replay.night import Night
from stormroute.outputs.replay.answers import priced, too_early
from stormroute.outputs.replay.quantities import Facts, amount, duration
from stormroute.outputs.replay.weather import WeatherSummary, count, wasted


def headlines(night: Night, forecasts: Forecasts, cost: float) -> Facts:
    summary = forecasts.summary
    outcome = {"observed": "What came", "stand_in": "Not observed", "forecast": "To expect"}
    return {
        "Forecast": _forecast(night, forecasts),
        outcome[summary.basis]: _outcome(night, forecasts),
        "Call-out": _call_out(night, summary),
        "To pay" if summary.expected else "What it cost": _cost(night, summary, cost),
    }


def _forecast(night: Night, forecasts: Forecasts) -> str:
    """The first issue, and the one on which the trucks went or, if none did, the last."""
    first, out, noun = forecasts.issues[0], forecasts.summary.first_out, forecasts.summary.noun
    later = forecasts.issues[-1] if out is None else forecasts.in_force(out)
    text = f"At {night.at(first.time)}: {_issue(night, first, noun)}."
    if later is first:
        return text
    which = "the last" if out is None else "in force at the call-out"
    return f"{text} At {night.at(later.time)}, {which}: {_issue(night, later, noun)}."


def _issue(night: Night, issue: Issue, noun: str) -> str:
    if (onsets := issue.town.onsets) is None:
        return f"no {noun}"
    text = f"{issue.chance} chance of {noun}, at about {night.at(onsets.mean)}"
    if (called := issue.town.called_for) == len(issue.outlook.points):
        return text
    verdict = f"enough to treat {_many(called, 'street')}" if called else "too low to go out"
    return f"{text}, {verdict}"


def _outcome(night: Night, forecasts: Forecasts) -> str:
    summary = forecasts.summary
    streets = f"{count(summary.reached)} of {_many(summary.streets, 'street')}"
    if summary.reached == summary.streets > 1:
        streets = f"all {summary.streets:,} streets"
    if summary.expected:
        if summary.first_onset is None:
            return "No member reaches a street."
        return f"On average it reaches {streets}, the first at {night.at(summary.first_onset)}."
    text = f"No {summary.noun} came."
    if came := forecasts.came:
        text = f"The {summary.noun} reached {streets}, {night.between(came.earliest, came.latest)}."
    return text if summary.basis == "observed" else f"The latest forecasts stand in. {text}"


def _call_out(night: Night, summary: WeatherSummary) -> str:
    leave = "leave" if summary.expected else "left"
    text = "No truck goes out." if summary.expected else "No truck went out."
    if starts := sorted(legs[0].leg.start for legs in night.routes.values()):
        leave += "s" * (summary.expected and len(starts) == 1)
        text = f"{_many(len(starts), 'truck')} {leave} {night.between(starts[0], starts[-1])}"
        if summary.first_onset is not None:
            text += f", {'the first ' * (len(starts) > 1)}{_lead(night, summary, starts[0])}"
        text += "."
    if night.answers and (early := too_early(night.answers)):
        were = ("is", "are") if summary.expected else ("was", "were")
        text += f" {_many(early, 'pass', 'es')} {were[early > 1]} too early."
    if not (caught := summary.reached_untreated):
        return text
    if summary.expected:
        return f"{text} Expect the {summary.noun} to get to {_many(caught, 'street')} first."
    return f"{text} The {summary.noun} got to {_many(caught, 'street')} first."


def _lead(night: Night, summary: WeatherSummary, out: float) -> str:
    seconds = ((summary.first_onset or 0.0) - out) * night.scenario.seconds_per_unit
    began = f"the {summary.noun} {'is due' if summary.expected else 'began'}"
    if abs(seconds) < 1:
        return f"as {began}"
    return f"{duration(abs(seconds))} {'before' if seconds > 0 else 'after'} {began}"


def _cost(night: Night, summary: WeatherSummary, cost: float) -> str:
    if not night.routes:
        return "Nothing."
    money = night.answers and night.answers.money
    paid = (
        priced(money.total, money.currency)
        if money
        else f"{amount(cost)}, by the planner's measure"
    )
    if not summary.wasted_passes:
        if night.answers and too_early(night.answers):
            return f"{paid}."  # Salt that was spread too early may well have been for nothing.
        return f"{paid}. No salt {'is' if summary.expected else 'was'} spread for nothing."
    salt = wasted(summary) + " units" * (summary.wasted_tonnes is None)
    passes = _many(summary.wasted_passes, "pass", "es")
    if summary.expected:
        return f"{paid}. Expect {salt} of salt to go for nothing, in {passes}."
    return f"{paid}. {salt} of salt went for nothing, in {passes}."


def _many(number: float, noun: str, ending: str = "s") -> str:
    return f"{count(number)} {noun}{ending * (count(number) != '1')}"
