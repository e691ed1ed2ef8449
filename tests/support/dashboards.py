"""A dashboard's variables and queries, put to a real Prometheus as Grafana 12 puts them."""

import json
import re
import time

from tests.support.outside import ROOT
from tests.support.servers import ask_prometheus

DASHBOARDS = ROOT / "docker/grafana/dashboards"


class Page:
    """An open dashboard, whose time range is the `span` seconds up to `now`."""

    def __init__(self, prometheus, name, now=None, span=300):
        self.prometheus, self.span = prometheus, span
        self.board = json.loads((DASHBOARDS / name).read_text())
        self.variables = {each["name"]: each for each in self.board["templating"]["list"]}
        self.chosen = {}
        for key, variable in self.variables.items():
            saved = variable.get("current", {}).get("value")
            self.chosen[key] = saved if variable.get("multi") else [saved]
        self.options = {}
        self.refresh(now)

    def refresh(self, now=None):
        """Ask for each variable's options. A choice stays for as long as it is among them."""
        # Panels look at the metrics every 2 s, so by default allow for the latest scrape.
        self.now = time.time() + 2 if now is None else now
        for key, variable in self.variables.items():
            assert (variable["refresh"], variable["sort"]) == (2, 0), "on refresh, and unsorted"
            options = self.options[key] = self._options(variable)
            if self.chosen[key] != ["$__all"]:
                kept = [value for value in self.chosen[key] if value in options]
                self.chosen[key] = kept or list(options)[:1]
        return self

    def choose(self, *texts):
        """Choose the first entry of the menu that begins with each text."""
        menu = self.options["run"].items()
        self.chosen["run"] = [next(v for v, text in menu if text.startswith(t)) for t in texts]
        return self.refresh(self.now)

    @property
    def menu(self):
        return list(self.options["run"].values())

    @property
    def shown(self):
        return sorted(self.options["shown"].values())

    def panel(self, title, row=None):
        """The last value of each of a panel's series, by its legend."""
        found = (
            p for heading, p in self._panels() if p["title"] == title and row in (None, heading)
        )
        return self._values(next(found))

    def rows(self):
        """The same for every panel, by its row and its title."""
        found = {}
        for heading, panel in self._panels():
            found.setdefault(heading, {})[panel["title"]] = self._values(panel)
        return found

    def _panels(self):
        for panel in self.board["panels"]:
            if panel["type"] == "row":
                heading = panel["title"]
            else:
                yield heading, panel

    def _values(self, panel):
        found = {}
        for target in panel["targets"]:
            for series in self._ask(target["expr"], target["instant"]):
                parts = re.split(r"\{\{(\w+)\}\}", target["legendFormat"])
                parts[1::2] = [series["metric"].get(label, "") for label in parts[1::2]]
                assert "".join(parts) not in found, f"two series of {panel['title']} look alike"
                found["".join(parts)] = float((series.get("value") or series["values"][-1])[1])
        return found

    def _options(self, variable):
        query = re.fullmatch(r"query_result\((.+)\)", variable["query"])[1]
        pattern = variable["regex"].strip("/").replace("(?<", "(?P<")
        options = {}
        for series in self._ask(query, instant=True):
            labels = ",".join(f'{key}="{value}"' for key, value in series["metric"].items())
            at, value = series["value"]
            if match := re.search(pattern, f"{{{labels}}} {value} {at * 1000}"):
                options.setdefault(match["value"], match.groupdict().get("text"))
        return options

    def _ask(self, query, instant):
        query = query.replace("$__range", f"{self.span}s")
        for key in self.options:
            values = self.options[key] if self.chosen[key] == ["$__all"] else self.chosen[key]
            assert all(value.isalnum() for value in values), "Grafana would have to escape it"
            either = "|".join(values)
            text = either if len(values) == 1 else f"({either})"
            query = query.replace(f"${key}", text).replace(f"${{{key}}}", text)
        span = {"start": self.now - self.span, "end": self.now, "step": 2}
        endpoint, when = ("query", {"time": self.now}) if instant else ("query_range", span)
        answer = ask_prometheus(self.prometheus, endpoint, query=query, **when)
        assert answer, f"Prometheus refuses {query}"
        return answer["result"]
