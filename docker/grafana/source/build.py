"""Write the dashboards: python docker/grafana/source/build.py [FOLDER]"""

import sys
from itertools import count
from pathlib import Path

from compare import COMPARE
from grafana_foundation_sdk.builders import dashboard as builders
from grafana_foundation_sdk.cog.encoder import JSONEncoder
from grafana_foundation_sdk.models import dashboard as models
from night import NIGHT
from panels import Rows
from selection import variables


def dashboard(name: str, title: str, rows: Rows, *, many: bool) -> str:
    others = builders.DashboardLink("Dashboards").type(models.DashboardLinkType.DASHBOARDS)
    board = builders.Dashboard(title).uid(f"stormroute-{name}").tags(["stormroute"]).readonly()
    board.variables(variables(many)).link(others.tags(["stormroute"]).keep_time(True))
    board.time("now-1h" if many else "now-5m", "now").refresh("2s").timezone("browser")
    board.timepicker(builders.TimePicker().refresh_intervals(["2s", "10s", "1m"]))
    board.tooltip(models.DashboardCursorSync.CROSSHAIR)
    ids = count(1)
    for heading, panels in rows.items():
        board.with_row(builders.Row(heading).id(next(ids)))
        for panel in panels:
            board.with_panel(panel.id(next(ids)))
    return JSONEncoder(sort_keys=True, indent=1).encode(board.build()) + "\n"


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent.parent / "dashboards"
    (folder / "run.json").write_text(dashboard("run", "A storm night", NIGHT, many=False))
    (folder / "compare.json").write_text(dashboard("compare", "Compare runs", COMPARE, many=True))
