"""Which runs a dashboard shows.

Grafana keeps a selection for as long as it is on offer, and puts it in the address. A page that
chose the newest run before tonight's had begun would therefore stay on last night's. So the menu
`run` opens on the fixed choice "Newest", and the hidden variable `shown` works out at each refresh
which runs that means. Both hold only ids, so a run's name never enters a query.
"""

from grafana_foundation_sdk.builders.dashboard import QueryVariable
from grafana_foundation_sdk.models import dashboard as models

DATASOURCE = models.DataSourceRef(type_val="prometheus", uid="prometheus")

_LAUNCH = "stormroute_launch_timestamp_seconds"
_KEPT = "15d"  # How long Prometheus keeps its data, by default.
_STEP = "2s"  # The scrape interval in docker/prometheus.yml.
_SOURCE = "job, instance, run"
# Grafana writes a series as {id="...",title="..."} 1 2, and escapes nothing in it.
_OPTION = r'/^\{id="(?<value>\w+)",title="(?<text>[\s\S]*)"\} /'
_NUMBER = r"/^\{\} (?<value>\d+) /"


def variables(many: bool) -> list[QueryVariable]:
    newest = labelled(labelled("vector(+Inf)", "id", "newest"), "title", "Newest")
    every = f"max by (id, title) (last_over_time({_LAUNCH}[{_KEPT}]))"
    menu = _variable("run", f"sort_desc({newest} or {every})").label("Run").multi(many)
    menu.current(_choice("Newest", "newest", many)).include_all(False)

    picked = f'max by (id, title) (last_over_time({_LAUNCH}{{id=~"$run"}}[{_KEPT}]))'
    # A computed label can be matched only by replacing it. This one goes if "Newest" is chosen.
    unasked = f'label_replace({labelled("vector(1)", "not", "newest")}, "not", "", "not", "$run")'
    asked = f"(vector(1) and {unasked})"
    shown = _variable("shown", f"{picked} or ({_newest(every, many)}) and on () {asked}")
    shown.multi(True).include_all(True).current(_choice("All", "$__all", True))

    # Latest values are sought only around the runs' ends, so that a wide time range stays quick.
    ends = _last_scraped(f'{_LAUNCH}{{id=~"$shown"}}')
    until = _variable("until", f"ceil(max({ends}) + 2 or vector(time()))", _NUMBER)
    span = _variable("span", f"ceil($until - min({ends}) + 10 or vector(10))", _NUMBER)
    for each in (shown, until, span):
        each.hide(models.VariableHide.HIDE_VARIABLE).build().skip_url_sync = True
    return [menu, shown, until, span]


def of_shown_runs(selector: str) -> str:
    """A metric's samples from the shown runs, which gain the labels `id` and `title`.

    Runs of one name share their series, so a sample belongs to the launch that was scraped with it.
    """
    launches = f'topk by ({_SOURCE}) (1, timestamp({_LAUNCH}{{id=~"$shown"}}))'
    own = f"timestamp({selector}) == on ({_SOURCE}) group_left (id, title) {launches}"
    named = f"{selector} + ignoring (id, title) group_right () 0 * ({own})"
    return f"max without (job, instance) ({named})"


def final(query: str) -> str:
    """The last value of each of the shown runs' series, within the time range."""
    return f"last_over_time(({query})[${{span}}s:{_STEP}] @ $until)"


def labelled(query: str, label: str, value: str) -> str:
    return f'label_replace({query}, "{label}", "{value}", "", "")'


def _newest(every: str, many: bool) -> str:
    """The last to be launched and, of `many`, those that were being served then or since."""
    last = f"topk(1, {every})"
    seen = _last_scraped(_LAUNCH)
    return f"{last} or {seen} >= scalar({last})" if many else last


def _last_scraped(launches: str) -> str:
    return f"max by (id, title) (max_over_time(timestamp({launches})[$__range:{_STEP}]))"


def _variable(name: str, query: str, regex: str = _OPTION) -> QueryVariable:
    variable = QueryVariable(name).datasource(DATASOURCE).query(f"query_result({query})")
    variable.regex(regex).sort(models.VariableSort.DISABLED)
    return variable.refresh(models.VariableRefresh.ON_TIME_RANGE_CHANGED)


def _choice(text: str, value: str, many: bool) -> models.VariableOption:
    return models.VariableOption(True, [text] if many else text, [value] if many else value)
