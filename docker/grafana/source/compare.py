"""What the dashboard of several runs shows."""

from panels import Rows, bars, chart, known
from units import CLOCK, HOURS, KM, by_the_clock, money, named, salt

_RUN, _IN_UNITS = "{{title}}", "{{title}} {{unit}}"
_LEADS = named(known('@priority_lead_seconds{bound="median"}'))
_COST = {_RUN: "sum by (id, title) (@cost)"}
_SERVED = "sum by (id, title) (@streets_served{}) / (sum by (id, title) (@streets_served) > 0)"
_RANKS, _TYPES = "{{title}}: {{priority}}", "{{title}}: {{type}}"
_DEPOTS = "{{title}}: {{depot}}"

COMPARE: Rows = {
    "Cost": [
        bars("Cost", _COST),
        chart("Cost so far", _COST, "cost"),
        bars("Simulated time", {_RUN: "@simulated_time_seconds"}, "dthms"),
        bars("Cost by part", {"{{title}}: {{part}}": "@cost > 0"}, width=24),
    ],
    "In real units": [
        bars("Money", {_IN_UNITS: money("@money")}).no_value("no prices"),
        bars("Truck hours", {_RUN: "@duty_seconds / 3600"}, HOURS),
        bars("Salt spread", {_IN_UNITS: salt("@spread")}),
        bars("Treated", {_RUN: known("@treated_meters / 1000")}, KM).no_value("no lengths"),
        bars("Driven in all", {_RUN: known("@driven_meters / 1000")}, KM).no_value("no lengths"),
        bars("On time, of all passes", {_RUN: "@on_time_ratio"}, "percentunit").decimals(1),
        bars("First truck out", {_RUN: known(by_the_clock("@first_out_seconds"))}, CLOCK),
        bars("Last street done", {_RUN: known(by_the_clock("@last_pass_seconds"))}, CLOCK),
        bars("Last leg driven", {_RUN: known(by_the_clock("@last_leg_seconds"))}, CLOCK),
    ],
    "Gritting": [
        bars("Cost of bad timing", {_RUN: '@cost{part="timing"}'}),
        bars("Served on time", {_RUN: _SERVED.format('{timing="on_time"}')}, "percentunit"),
        bars("Served late", {_RUN: _SERVED.format('{timing="late"}')}, "percentunit"),
        bars("Refills", {_RUN: "@refills_total"}),
        bars("Incidents", {_RUN: "sum by (id, title) (@incidents_total)"}),
        bars("Streets unserved", {_RUN: "@streets_unserved"}),
    ],
    "Real weather": [
        bars("Passes too early", {_RUN: "@passes_too_early"}),
        bars("Reached before treated", {_RUN: "@streets_reached_untreated"}),
        bars("Salt for nothing (final once finished)", {_IN_UNITS: salt("@wasted_salt")}),
        bars(
            "Treated ahead (median)",
            {_RUN: known('@lead_seconds{bound="median"}')},
            "s",
            signed=True,
        ),
        bars("Treated ahead, by priority (median)", {_RANKS: _LEADS}, "s", signed=True),
        bars("Passes for nothing (final once finished)", {_RUN: "@wasted_passes"}),
    ],
    "By priority": [
        bars("On time", {_RANKS: named("@priority_on_time_ratio")}, "percentunit", 12),
        bars("Worst lateness", {_RANKS: named("@priority_worst_lateness_seconds")}, "s", 12),
    ],
    "By type of vehicle": [
        bars("Vehicles by type", {_TYPES: "sum by (id, title, type) (@type_vehicles)"}),
        bars("Cost by type", {_TYPES: "@type_cost"}),
        bars("Hours by type", {_TYPES: "@type_duty_seconds / 3600"}, HOURS),
    ],
    "By depot": [
        bars("Vehicles by depot", {_DEPOTS: "sum by (id, title, depot) (@depot_vehicles)"}),
        bars("Hours by depot", {_DEPOTS: "@depot_duty_seconds / 3600"}, HOURS),
        bars("Money by depot", {_DEPOTS + " {{unit}}": money("@depot_money")}).no_value(
            "no prices"
        ),
    ],
    "Flood rescue": [
        chart("People waiting", {_RUN: "sum by (id, title) (@people_waiting)"}, "people"),
        bars("People rescued", {_RUN: "sum by (id, title) (@people_rescued_total)"}),
        bars("Deadlines missed", {_RUN: "@deadlines_missed"}),
    ],
    "The decision centre": [
        bars("Plans applied", {_RUN: '@computations_total{outcome="applied"}'}),
        bars("Interrupted", {_RUN: '@computations_total{outcome="interrupted"}'}),
        bars("Overtimes", {_RUN: "@overtimes_total"}),
        bars("Vehicles used", {_RUN: "sum by (id, title) (@vehicles)"}),
        chart("Frozen window", {_RUN: "@frozen_window_seconds"}, "simulated time", "s"),
        chart("Events waiting", {_RUN: "@events_waiting"}, "events"),
    ],
}
