"""Write the dashboards: python docker/grafana/source/build.py [FOLDER]"""

import sys
from itertools import count
from pathlib import Path

from grafana_foundation_sdk.builders import dashboard as builders
from grafana_foundation_sdk.cog.encoder import JSONEncoder
from grafana_foundation_sdk.models import dashboard as models
from panels import DATASOURCE
from rows import COMPARE, RUN, Rows


def dashboard(name: str, title: str, rows: Rows, *, many: bool) -> str:
    runs = builders.QueryVariable("run").label("Run").datasource(DATASOURCE)
    runs.query("label_values(stormroute_run_info, run)").sort(models.VariableSort.ALPHABETICAL_ASC)
    runs.refresh(models.VariableRefresh.ON_TIME_RANGE_CHANGED).multi(many).include_all(many)
    if many:
        runs.current(models.VariableOption(selected=True, text=["All"], value=["$__all"]))
    others = builders.DashboardLink("Dashboards").type(models.DashboardLinkType.DASHBOARDS)
    board = builders.Dashboard(title).uid(f"stormroute-{name}").tags(["stormroute"]).readonly()
    board.with_variable(runs).link(others.tags(["stormroute"]).keep_time(True))
    board.time("now-1h" if many else "now-5m", "now").refresh("2s").timezone("browser")
    board.timepicker(builders.TimePicker().refresh_intervals(["2s", "10s", "1m"]))
    board.tooltip(models.DashboardCursorSync.CROSSHAIR)
    ids = count(1)
    for heading, panels in rows.items():
        board.with_row(builders.Row(heading).id(next(ids)))
        for panel in panels:
            board.with_panel(panel.id(next(ids)))
    text = JSONEncoder(sort_keys=True, indent=1).encode(board.build()) + "\n"
    # Grafana escapes a variable for a regular expression only if it can have many values.
    return text if many else text.replace("run=~", "run=")


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent.parent / "dashboards"
    (folder / "run.json").write_text(dashboard("run", "A storm night", RUN, many=False))
    (folder / "compare.json").write_text(dashboard("compare", "Compare runs", COMPARE, many=True))
