"""The scenarios in examples/."""

from tests.support.outside import ROOT

EXAMPLES = ROOT / "examples"
MARKET_WEEK = EXAMPLES / "market-week.toml"
RING = EXAMPLES / "ring.json"
SPLIT_CALL = EXAMPLES / "split-call.json"
TWO_CALLS = EXAMPLES / "two-calls.json"
TWO_FORECASTS = EXAMPLES / "two-forecasts.json"
TWO_STREETS = EXAMPLES / "two-streets.json"
VALLEY = EXAMPLES / "valley.toml"
VILLAGE = EXAMPLES / "village.osm"
