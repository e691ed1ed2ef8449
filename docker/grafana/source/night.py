"""What the dashboard of one run shows."""

from panels import Panel, Rows, bars, chart, known, moment, number, quantity, words
from units import (
    CLOCK,
    HOURS,
    KM,
    TONNES,
    by_the_clock,
    map_distance,
    map_speed,
    money,
    named,
    salt,
)

_MEAN_DURATION = (
    "@computation_duration_seconds_sum / clamp_min(@computation_duration_seconds_count, 1)"
)
_OUT = '{state=~"driving|gritting|refilling|waiting"}'
_ROUNDS = '@round_passes{state="made"} / ignoring (state) (@round_passes{state="needed"} > 0)'


def _lead(bound: str) -> str:
    return named(known(f'@priority_lead_seconds{{bound="{bound}"}}'))


def _clock(title: str, query: str) -> Panel:
    return moment(title, by_the_clock(query), CLOCK)


def _work(by: str) -> list[Panel]:
    """The summary's figures for each vehicle, type or depot."""
    name = f"{{{{{by}}}}}"
    distances = {
        f"{name}: {what}": known(f"@{by}_{what}_meters / 1000") for what in ("treated", "driven")
    }
    return [
        bars(f"Distance by {by}", distances, KM, 6).no_value("no lengths"),
        bars(f"Hours by {by}", {name: f"@{by}_duty_seconds / 3600"}, HOURS, 6),
        bars(f"Salt spread by {by}", {name: f"@{by}_spread_grams / 1e6"}, TONNES, 6).no_value(
            "no weights"
        ),
        bars(f"Money by {by}", {name + " {{unit}}": money(f"@{by}_money")}, width=6).no_value(
            "no prices"
        ),
    ]


NIGHT: Rows = {
    "The night so far": [
        words("Run", "{{title}}", "@finished").span(12),
        words("Deciding", "{{strategy}}, {{planner}}", "@run_info").span(12),
        number("Simulated time", "@simulated_time_seconds", "dthms", 6),
        number("Cost", "sum(@cost)", width=6),
        number("Plans applied", '@computations_total{outcome="applied"}'),
        number("Overtimes", "@overtimes_total"),
        number("Finished", "@finished", "bool_yes_no"),
        chart("Cost so far", {"{{part}}": "@cost"}, "cost", width=12, stack=True),
        chart("Vehicles", {"{{state}}": "@vehicles"}, "vehicles", width=12, stack=True),
    ],
    "In real units": [
        moment("Treated", "@treated_meters / 1000", KM).no_value("no lengths"),
        moment("Driven in all", "@driven_meters / 1000", KM).no_value("no lengths"),
        number("Truck hours", "@duty_seconds / 3600", HOURS),
        quantity("Salt spread", salt("@spread")),
        quantity("Money", money("@money"), "no prices"),
        number("On time, of all passes", "@on_time_ratio", "percentunit").decimals(1),
        moment("Time 0, in your time zone", "@start_timestamp_seconds * 1000", "dateTimeAsIso")
        .no_value("no date")
        .span(8),
        _clock("The clock", "@simulated_time_seconds"),
        _clock("First truck out", "@first_out_seconds"),
        _clock("Last street done", "@last_pass_seconds"),
        _clock("Last leg driven", "@last_leg_seconds"),
        chart(
            "Distance so far",
            {"treated": "@treated_meters / 1000", "driven": "@driven_meters / 1000"},
            "distance",
            KM,
            12,
        ).no_value("no lengths"),
        chart(
            "Money so far",
            {"{{part}} {{unit}}": money("@money_parts")},
            "money",
            width=12,
            stack=True,
        ).no_value("no prices"),
    ],
    "Gritting": [
        chart(
            "Streets served",
            {"{{timing}}": "@streets_served", "remaining": "@streets_remaining"},
            "streets",
            stack=True,
        ),
        chart("The front's position", {"{{unit}}": map_distance("@front_position")}, "position"),
        chart("The front's speed", {"{{unit}}": map_speed("@front_speed")}, "speed"),
        bars("Salt in each vehicle", {"{{vehicle}}": "@vehicle_load_ratio"}, "percentunit", 12),
        chart(
            "Salt on board",
            {"{{state}} ({{unit}})": salt("@fleet_load")},
            "salt",
            width=12,
            stack=True,
        ),
        chart(
            "Passes",
            {
                "{{timing}}": "@passes_served",
                "remaining": "@passes_remaining",
                "unserved": "@passes_unserved",
            },
            "passes",
            width=12,
            stack=True,
        ),
        chart(
            "Streets partly served",
            {"partly served": "@streets_partly_served"},
            "streets",
            width=12,
        ),
        bars(
            "Capacity of each vehicle",
            {"{{vehicle}} ({{unit}})": salt("@vehicle_capacity")},
            width=12,
        ),
        bars("Passes made, by round", {"round {{round}}": _ROUNDS}, "percentunit", 12),
    ],
    "Real weather": [
        _clock("Latest forecast", "@forecast_issued_seconds"),
        _clock("First onset", "@first_onset_seconds"),
        number("Passes too early", "@passes_too_early"),
        number("Reached before treated", "@streets_reached_untreated"),
        number("Passes for nothing (final once finished)", "@wasted_passes"),
        quantity("Salt for nothing (final once finished)", salt("@wasted_salt")),
        chart(
            "Chance, for the streets not yet reached",
            {"{{bound}}": "@forecast_chance_ratio", "to go out": "@call_out_chance_ratio"},
            "share of the members",
            "percentunit",
        ),
        chart(
            "Onsets as forecast and as they came",
            {
                "{{bound}} forecast": by_the_clock("@forecast_onset_seconds"),
                "first observed": by_the_clock("@first_onset_seconds"),
                "first truck out": by_the_clock("@first_out_seconds"),
                "now": by_the_clock("@simulated_time_seconds"),
            },
            "the scenario's clock",
            CLOCK,
        ),
        chart(
            "Streets and their weather", {"{{state}}": "@weather_streets"}, "streets", stack=True
        ),
        bars("Treated ahead", {"{{bound}}": known("@lead_seconds")}, "s", signed=True),
        bars(
            "Treated ahead, by priority",
            {f"{{{{priority}}}}: {bound}": _lead(bound) for bound in ("least", "median", "most")},
            "s",
            signed=True,
        ),
        chart("Salt for nothing, as expected so far", {"{{unit}}": salt("@wasted_salt")}, "salt"),
    ],
    "By priority": [
        chart(
            "Passes still to make",
            {"{{priority}}": named("@priority_passes_remaining")},
            "passes",
            width=6,
            stack=True,
        ),
        bars("On time", {"{{priority}}": named("@priority_on_time_ratio")}, "percentunit", 6),
        bars("Worst lateness", {"{{priority}}": named("@priority_worst_lateness_seconds")}, "s", 6),
        bars(
            "Last pass done",
            {"{{priority}}": named(known(by_the_clock("@priority_last_pass_seconds")))},
            CLOCK,
            6,
        ),
    ],
    "By type of vehicle": [
        chart(
            "Vehicles out",
            {"{{type}}": f"sum by (type) (@type_vehicles{_OUT})"},
            "vehicles",
            width=6,
            stack=True,
        ),
        chart("Cost by type", {"{{type}}": "@type_cost"}, "cost", width=6, stack=True),
        chart(
            "Salt on board by type",
            {"{{type}} ({{unit}})": salt("@type_load")},
            "salt",
            width=6,
            stack=True,
        ),
        bars("Passes by type", {"{{type}}": "@type_passes_total"}, width=6),
        *_work("type"),
    ],
    "By depot": [
        chart(
            "Vehicles out by depot",
            {"{{depot}}": f"sum by (depot) (@depot_vehicles{_OUT})"},
            "vehicles",
            width=24,
            stack=True,
        ),
        *_work("depot"),
    ],
    "By vehicle": _work("vehicle"),
    "Refills and incidents": [
        chart("Refills", {"refills": "@refills_total"}, "refills"),
        chart("Incidents", {"{{kind}}": "@incidents_total"}, "incidents", stack=True),
        chart(
            "Streets closed or given up",
            {"closed": "@streets_closed", "unserved": "@streets_unserved"},
            "streets",
        ),
    ],
    "Flood rescue": [
        chart("People waiting", {"{{category}}": "@people_waiting"}, "people", stack=True),
        chart("People rescued", {"{{category}}": "@people_rescued_total"}, "people", stack=True),
        chart("Deadlines missed", {"missed": "@deadlines_missed"}, "requests"),
    ],
    "The decision centre": [
        chart("Computations", {"{{outcome}}": "@computations_total"}, "computations", stack=True),
        chart(
            "Thinking against the frozen window",
            {"frozen window": "@frozen_window_seconds", "mean computation": _MEAN_DURATION},
            "simulated time",
            "s",
        ),
        chart("Backlog", {"events waiting": "@events_waiting", "computing": "@computing"}, "count"),
    ],
    "The machinery": [
        chart("Simulated time", {"time": "@simulated_time_seconds"}, "simulated time", "s"),
        chart("Time in the solver", {"solver": "@solver_seconds_total"}, "wall-clock time", "s"),
        chart("Bus messages", {"{{type}}": "@bus_messages_total"}, "messages", stack=True),
    ],
}
