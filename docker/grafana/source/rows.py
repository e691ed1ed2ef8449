"""What the dashboards show. A row's widths add up to multiples of 24."""

from panels import Panel, bars, chart, known, moment, number, words

Rows = dict[str, list[Panel]]

_MEAN_DURATION = (
    "@computation_duration_seconds_sum / clamp_min(@computation_duration_seconds_count, 1)"
)
_DATE = "dateTimeAsIso"
_OUT = 'sum by (type) (@type_vehicles{state=~"driving|gritting|refilling|waiting"})'


def _named(query: str) -> str:
    """A query by priority, with a name for the streets that have none."""
    return f'label_replace({query}, "priority", "(no priority)", "priority", "")'


def _on_time(by: str) -> str:
    """The share of each priority's passes, of those made or given up, that were on time."""
    good, made, lost = (
        f"sum by ({by}) (@priority_passes_{series})"
        for series in ('served{timing="on_time"}', "served", "unserved")
    )
    return _named(f"{good} / ({made} + {lost} > 0)")


def _by_the_clock(query: str) -> str:
    """A simulated time as Grafana takes a date: in milliseconds since 1970."""
    return f"(@start_timestamp_seconds + {query}) * 1000"


def _lead(bound: str) -> str:
    return _named(known(f'@priority_lead_seconds{{bound="{bound}"}}'))


RUN: Rows = {
    "The night so far": [
        words("Deciding", "{{strategy}}, {{planner}}", "@run_info"),
        number("Simulated time", "@simulated_time_seconds", "dthms"),
        number("Cost", "sum(@cost)"),
        number("Plans applied", '@computations_total{outcome="applied"}'),
        number("Overtimes", "@overtimes_total"),
        number("Finished", "@finished", "bool_yes_no"),
        chart("Cost so far", {"{{part}}": "@cost"}, "cost", width=12, stack=True),
        chart("Vehicles", {"{{state}}": "@vehicles"}, "vehicles", width=12, stack=True),
    ],
    "Gritting": [
        chart(
            "Streets served",
            {"{{timing}}": "@streets_served", "remaining": "@streets_remaining"},
            "streets",
            stack=True,
        ),
        chart("The front's position", {"position": "@front_position"}, "map units"),
        chart("The front's speed", {"speed": "@front_speed"}, "map units per simulated second"),
        bars("Salt in each vehicle", {"{{vehicle}}": "@vehicle_load_ratio"}, "percentunit", 12),
        chart(
            "Salt on board", {"{{state}}": "@fleet_load"}, "units of demand", width=12, stack=True
        ),
        chart(
            "Passes",
            {
                "{{timing}}": "@passes_served",
                "remaining": "@passes_remaining",
                "unserved": "@passes_unserved",
            },
            "passes",
            stack=True,
        ),
        chart("Streets partly served", {"partly served": "@streets_partly_served"}, "streets"),
        bars("Capacity of each vehicle", {"{{vehicle}}": "@vehicle_capacity"}),
    ],
    "Real weather": [
        number("Latest forecast", "@forecast_issued_seconds", "dthms"),
        moment("First truck out", "@first_out_seconds"),
        moment("First onset", "@first_onset_seconds"),
        number("Reached before treated", "@streets_reached_untreated"),
        number("Passes for nothing (final once finished)", "@wasted_passes"),
        number("Salt for nothing (final once finished)", "@wasted_salt"),
        chart(
            "Chance, for the streets not yet reached",
            {"{{bound}}": "@forecast_chance_ratio", "to go out": "@call_out_chance_ratio"},
            "share of the members",
            "percentunit",
        ),
        chart(
            "Onsets as forecast and as they came",
            {
                "{{bound}} forecast": "@forecast_onset_seconds",
                "first observed": "@first_onset_seconds",
                "first truck out": "@first_out_seconds",
                "now": "@simulated_time_seconds",
            },
            "simulated time",
            "dthms",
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
        chart("Salt for nothing, as expected so far", {"salt": "@wasted_salt"}, "units of demand"),
    ],
    "Real weather, by the clock and by weight": [
        moment("The clock", _by_the_clock("@simulated_time_seconds"), _DATE).span(6),
        moment("First truck out at", _by_the_clock("@first_out_seconds"), _DATE).span(6),
        moment("First onset at", _by_the_clock("@first_onset_seconds"), _DATE).span(6),
        number("Weight for nothing (final once finished)", "@wasted_salt_grams", "massg", 6),
    ],
    "By priority": [
        chart(
            "Passes still to make",
            {"{{priority}}": _named("@priority_passes_remaining")},
            "passes",
            stack=True,
        ),
        bars("On time", {"{{priority}}": _on_time("priority")}, "percentunit"),
        bars("Worst lateness", {"{{priority}}": _named("@priority_worst_lateness_seconds")}, "s"),
    ],
    "By type of vehicle": [
        chart("Vehicles out", {"{{type}}": _OUT}, "vehicles", stack=True),
        chart("Cost by type", {"{{type}}": "@type_cost"}, "cost", stack=True),
        chart("Salt by type", {"{{type}}": "@type_load"}, "units of demand", stack=True),
        bars("Passes by type", {"{{type}}": "@type_passes_total"}),
        bars("Time out", {"{{type}}": "@type_out_seconds_total"}, "dthms"),
        bars("Distance by type", {"{{type}}": "@type_distance_meters_total"}, "lengthm"),
    ],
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

_COST = {"{{run}}": "sum by (run) (@cost)"}
_SERVED = "sum by (run) (@streets_served{}) / (sum by (run) (@streets_served) > 0)"
_RANKS, _TYPES = "{{run}}: {{priority}}", "{{run}}: {{type}}"

COMPARE: Rows = {
    "Cost": [
        bars("Cost", _COST),
        chart("Cost so far", _COST, "cost"),
        bars("Simulated time", {"{{run}}": "@simulated_time_seconds"}, "dthms"),
    ],
    "Gritting": [
        bars("Cost of bad timing", {"{{run}}": '@cost{part="timing"}'}),
        bars("Served on time", {"{{run}}": _SERVED.format('{timing="on_time"}')}, "percentunit"),
        bars("Served late", {"{{run}}": _SERVED.format('{timing="late"}')}, "percentunit"),
        bars("Refills", {"{{run}}": "@refills_total"}),
        bars("Incidents", {"{{run}}": "sum by (run) (@incidents_total)"}),
        bars("Streets unserved", {"{{run}}": "@streets_unserved"}),
    ],
    "Real weather": [
        bars("First truck out", {"{{run}}": known("@first_out_seconds")}, "dthms"),
        bars("Reached before treated", {"{{run}}": "@streets_reached_untreated"}),
        bars("Salt for nothing (final once finished)", {"{{run}}": "@wasted_salt"}),
        bars(
            "Treated ahead (median)",
            {"{{run}}": known('@lead_seconds{bound="median"}')},
            "s",
            signed=True,
        ),
        bars("Treated ahead, by priority (median)", {_RANKS: _lead("median")}, "s", signed=True),
        bars(
            "Weight for nothing (final once finished)", {"{{run}}": "@wasted_salt_grams"}, "massg"
        ),
    ],
    "By priority": [
        bars("On time", {_RANKS: _on_time("run, priority")}, "percentunit", 12),
        bars("Worst lateness", {_RANKS: _named("@priority_worst_lateness_seconds")}, "s", 12),
    ],
    "By type of vehicle": [
        bars("Vehicles by type", {_TYPES: "sum by (run, type) (@type_vehicles)"}),
        bars("Cost by type", {_TYPES: "@type_cost"}),
        bars("Distance", {"{{run}}": "@distance_meters_total"}, "lengthm"),
    ],
    "Flood rescue": [
        chart("People waiting", {"{{run}}": "sum by (run) (@people_waiting)"}, "people"),
        bars("People rescued", {"{{run}}": "sum by (run) (@people_rescued_total)"}),
        bars("Deadlines missed", {"{{run}}": "@deadlines_missed"}),
    ],
    "The decision centre": [
        bars("Plans applied", {"{{run}}": '@computations_total{outcome="applied"}'}),
        bars("Interrupted", {"{{run}}": '@computations_total{outcome="interrupted"}'}),
        bars("Overtimes", {"{{run}}": "@overtimes_total"}),
        bars("Vehicles used", {"{{run}}": "sum by (run) (@vehicles)"}),
        chart("Frozen window", {"{{run}}": "@frozen_window_seconds"}, "simulated time", "s"),
        chart("Events waiting", {"{{run}}": "@events_waiting"}, "events"),
    ],
}
