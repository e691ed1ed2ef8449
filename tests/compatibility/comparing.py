"""Comparing today's output with the release's. Keys and columns may be added, but not changed."""

import csv
import json

import pytest

WALL_CLOCK = ("solve_seconds",)
ROUNDING = 1e-9


def stored(path):
    return json.loads(path.read_text(encoding="utf-8"))


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [{key: _cell(text) for key, text in row.items()} for row in csv.DictReader(file)]


def _cell(text):
    try:
        return float(text)
    except ValueError:
        return text


def assert_keeps(new, old, where=""):
    """Everything in the release's `old` is in `new`, with the same value."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{where}.{key} is gone"
            if key not in WALL_CLOCK:
                assert_keeps(new[key], value, f"{where}.{key}")
    elif isinstance(old, list):
        assert len(new) == len(old), f"{where} had {len(old)} items"
        for index, pair in enumerate(zip(new, old, strict=True)):
            assert_keeps(*pair, f"{where}[{index}]")
    else:
        assert new == (pytest.approx(old, rel=ROUNDING) if isinstance(old, float) else old), where
