"""summary.html for a sweep over nights, and the table that the command prints too."""

from stormroute.outputs.replay.charts import Chart, Series
from stormroute.outputs.replay.weather import count
from stormroute.sweep.call_out import Comparison, Policy, verdict
from stormroute.sweep.page import Tabled, dots, shown_estimate, sweep_page
from stormroute.sweep.summary import ALL, Done


def table(comparison: Comparison) -> Tabled:
    """Costs, salt and streets are means a night. Nights and unserved streets are totals."""
    policies = comparison.policies
    weighed = all("wasted_tonnes" in each.means for each in policies if each.nights)
    salt = ("Tonnes for nothing", "wasted_tonnes", ",.2f")
    if not weighed:
        salt = ("Salt for nothing", "wasted_salt", ",.1f")

    def cells(each: Policy) -> dict[str, str]:
        def mean(name: str, form: str) -> str:
            return format(each.means[name], form) if name in each.means else "-"

        def nights(name: str) -> str:
            return count(each.means.get(name, 0) * each.nights)

        best = each.setup == comparison.best
        found = {
            "Mean cost": shown_estimate(each.cost, ",.2f"),
            "Less the best": "best" if best else shown_estimate(each.excess, ",.2f"),
            "Timing": mean("timing", ",.2f") if each.cost else "-",
            "Nights out": nights("went_out"),
            "For nothing": nights("out_for_nothing"),
            salt[0]: mean(*salt[1:]),
            "Streets late": mean("reached_untreated", ",.1f"),
        }
        if any(other.unserved for other in policies):
            found["Unserved"] = count(each.unserved)
        if any(other.failed for other in policies):
            found["Failed"] = f"{each.failed:,}"
        return found

    rows = {each.setup: cells(each) for each in policies}
    return list(rows[policies[0].setup]), {setup: list(own.values()) for setup, own in rows.items()}


def summary_page(name: str, done: Done, parts: dict[str, Comparison]) -> str:
    tables = {group: table(comparison) for group, comparison in parts.items()}
    verdicts = {group: verdict(comparison) for group, comparison in parts.items()}
    return sweep_page(name, done, tables, _charts(parts[ALL].policies), verdicts)


def _charts(policies: list[Policy]) -> list[Chart]:
    def means(title: str, caption: str, unit: str, name: str) -> Chart:
        known = {each.setup: each.means[name] for each in policies if name in each.means}
        series = Series("mean", "dots", "orange", list(known.values()), list(known))
        return Chart(title, caption, [series], x_title=unit)

    return [
        dots("Mean cost", "Lower is better.", "cost a night", {p.setup: p.cost for p in policies}),
        dots(
            "Paired difference from the best setup",
            "A setup whose interval reaches 0 cannot be told from the best.",
            "cost a night",
            {each.setup: each.excess for each in policies},
        ),
        means(
            "Treated for nothing",
            "Passes on streets that the weather never reached.",
            "passes a night",
            "wasted_passes",
        ),
        means(
            "Treated late",
            "Streets that the weather reached before they were treated.",
            "streets a night",
            "reached_untreated",
        ),
    ]
