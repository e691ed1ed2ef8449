from prometheus_client.parser import text_string_to_metric_families

import stormroute
from tests.support.floods import line, request, saved
from tests.support.outside import ROOT
from tests.support.servers import fetch, free_port


def test_people_and_deadlines_are_counted_as_the_night_goes(tmp_path, caplog):
    port, seen = free_port(), {}

    def scrape():
        families = text_string_to_metric_families(fetch(port, "/metrics"))
        samples = (s for family in families for s in family.samples if s.labels["run"] == "flood")
        return {sample.name.removeprefix("stormroute_"): sample.value for sample in samples}

    # The boat reaches A at 100 and leaves at 200, and reaches B at 400 and leaves at 500.
    calls = request("A", people=3), request("B", "c", people=2, release=50, deadline=150)
    stormroute.run(
        saved(tmp_path, line(*calls)),
        planner="edf",
        metrics=str(port),
        name="flood",
        progress=lambda now, _: seen.update({now: scrape()}),
    )
    keys = ("people_waiting", "people_rescued_total", "deadlines_missed", "cost")
    # Progress is told as an instant begins, before the centre has read its mail.
    assert [seen[50][key] for key in keys] == [3, 0, 0, 0]
    assert [seen[200][key] for key in keys] == [5, 0, 1, 0]
    assert [seen[500][key] for key in keys] == [2, 3, 1, 300]
    assert [scrape()[key] for key in keys] == [0, 5, 1, 300 + 2 * 350]
    assert caplog.text.count("misses the deadline") == 1
    manual = (ROOT / "docs/reference/metrics.md").read_text()
    assert all(f"`stormroute_{key}`" in manual for key in keys)
