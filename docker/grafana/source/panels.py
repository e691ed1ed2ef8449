"""The three shapes of panel. In a query, `@name` is `stormroute_name` for the selected runs."""

import re
from collections.abc import Mapping

from grafana_foundation_sdk.builders import bargauge, common, prometheus, stat, timeseries
from grafana_foundation_sdk.builders.dashboard import FieldColor
from grafana_foundation_sdk.models import common as choices
from grafana_foundation_sdk.models import dashboard as models
from selection import DATASOURCE, final, of_shown_runs

Panel = stat.Panel | timeseries.Panel | bargauge.Panel
Rows = dict[str, list[Panel]]
"""The panels under each heading. A row's widths add up to multiples of 24."""
Queries = Mapping[str, str]
"""Each query, by its legend."""

_METRIC = re.compile(r"@(\w+(?:\{.*?\})?)")
# Grafana would hand out colours in order, so that "late" might be green.
_COLOURS = {
    "{{timing}}": {"early": "blue", "on_time": "green", "late": "red", "remaining": "gray"},
    "unserved": {"unserved": "yellow"},
    "{{outcome}}": {"applied": "green", "interrupted": "yellow", "overtime": "red"},
}


def number(title: str, query: str, unit: str = "locale", width: int = 4) -> Panel:
    """A run's latest value, which stays when its process has gone."""
    panel = stat.Panel().graph_mode(choices.BigValueGraphMode.NONE).reduce_options(_last())
    panel.color_mode(choices.BigValueColorMode.NONE)
    return _filled(panel, title, {title: query}, unit, latest=True).span(width).height(4)


def moment(title: str, query: str, unit: str = "dthms") -> Panel:
    """A time that may not exist, as on a night when no truck goes out."""
    return number(title, known(query), unit).no_value("none")


def quantity(title: str, query: str, absent: str = "none") -> Panel:
    """A number that is shown with its label `unit`, or `absent` if the scenario cannot give it."""
    panel = number(title, query).text_mode(choices.BigValueTextMode.VALUE_AND_NAME)
    return panel.targets([_target(0, "{{unit}}", known(query), latest=True)]).no_value(absent)


def known(query: str) -> str:
    """Without the series whose value is NaN."""
    return f"({query}) > -Inf"


def words(title: str, legend: str, query: str) -> Panel:
    """A panel that shows labels and no value."""
    panel = number(title, query).text_mode(choices.BigValueTextMode.NAME)
    return panel.targets([_target(0, legend, query, latest=True)])


def bars(
    title: str, queries: Queries, unit: str = "locale", width: int = 8, signed: bool = False
) -> Panel:
    """Latest values, side by side. Only `signed` ones may be negative."""
    panel = bargauge.Panel().orientation(choices.VizOrientation.HORIZONTAL).reduce_options(_last())
    panel.display_mode(choices.BarGaugeDisplayMode.BASIC)
    if not signed:
        panel.min(0)
    if unit == "percentunit":
        panel.max(1)
    return _filled(panel, title, queries, unit, latest=True).span(width).height(8)


def chart(
    title: str,
    queries: Queries,
    axis: str,
    unit: str = "short",
    width: int = 8,
    stack: bool = False,
) -> Panel:
    """Values against the wall clock. `axis` says what is counted."""
    legend = common.VizLegendOptions().show_legend(True).placement(choices.LegendPlacement.BOTTOM)
    panel = timeseries.Panel().axis_label(axis).axis_soft_min(0)
    panel.legend(legend.display_mode(choices.LegendDisplayMode.LIST))
    panel.tooltip(common.VizTooltipOptions().mode(choices.TooltipDisplayMode.MULTI))
    panel.line_interpolation(choices.LineInterpolation.STEP_AFTER)
    panel.show_points(choices.VisibilityMode.NEVER)
    if stack:
        stacking = common.StackingConfig().mode(choices.StackingMode.NORMAL).group("A")
        panel.stacking(stacking).fill_opacity(40)
    for label in queries:
        for name, colour in _COLOURS.get(label, {}).items():
            fixed = {"mode": "fixed", "fixedColor": colour}
            panel.override_by_name(name, [models.DynamicConfigValue("color", fixed)])
    return _filled(panel, title, queries, unit, latest=False).span(width).height(8)


def _filled(panel: Panel, title: str, queries: Queries, unit: str, latest: bool) -> Panel:
    targets = [_target(index, *query, latest) for index, query in enumerate(queries.items())]
    panel.color_scheme(FieldColor().mode(models.FieldColorModeId.PALETTE_CLASSIC))
    return panel.title(title).datasource(DATASOURCE).unit(unit).targets(targets)


def _target(index: int, legend: str, query: str, latest: bool) -> prometheus.Dataquery:
    def selector(metric: re.Match[str]) -> str:
        selected = of_shown_runs(f"stormroute_{metric[1]}")
        return final(selected) if latest else selected

    target = prometheus.Dataquery().expr(_METRIC.sub(selector, query)).legend_format(legend)
    target.ref_id(chr(ord("A") + index)).datasource(DATASOURCE)
    return target.instant() if latest else target.range()


def _last() -> common.ReduceDataOptions:
    return common.ReduceDataOptions().calcs(["lastNotNull"])
