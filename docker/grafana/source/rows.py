"""What the dashboards show. A row's widths add up to multiples of 24."""

from panels import Panel, bars, chart, number, words

Rows = dict[str, list[Panel]]

_MEAN_DURATION = (
    "@computation_duration_seconds_sum / clamp_min(@computation_duration_seconds_count, 1)"
)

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
_SERVED = "sum by (run) (@streets_served{}) / clamp_min(sum by (run) (@streets_served), 1)"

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
