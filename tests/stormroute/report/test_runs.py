from pathlib import Path

from stormroute.report.runs import labels


def test_runs_are_named_by_as_much_of_their_paths_as_tells_them_apart():
    assert labels([Path("/a/x"), Path("/a/y")]) == ["x", "y"]
    assert labels([Path("/a/x"), Path("/b/x"), Path("/b/x")]) == ["a/x", "b/x", "b/x (2)"]
