"""How real weather is stored: in a scenario's file, and in the messages of a journal."""

import json

import msgpack

import stormroute
from stormroute.formats.writing import write_scenario
from tests.support.examples import TWO_FORECASTS, TWO_STREETS


def messages(folder):
    """All of a run's, as plain maps."""
    with (folder / "journal.msgpack").open("rb") as file:
        header, *rounds = (record for _, record in msgpack.Unpacker(file))
    sent = (each for _, answers in rounds for _, own, _ in answers for each in own)
    return {message["type"]: message for _, message in (*header["opening"], *sent)}


def test_the_messages_keep_their_tags_and_fields(tmp_path):
    stormroute.run(TWO_FORECASTS, planner="vnd", out=tmp_path)
    stored = messages(tmp_path)
    forecast = {"type": "NewForecast", "time": 50, "members": [[160, None]]}
    observation = {"type": "Observation", "time": 160, "onsets": [[0, 160]]}
    assert [stored["NewForecast"], stored["Observation"]] == [forecast, observation]
    assert stored["StationBriefing"]["reports"] == [forecast, observation]
    assert stored["GrittingBriefing"]["weather"] == {
        "points": {"up": 0, "quay": 1},
        "members": [[100, 150], [110, None], [120, None], [130, None], [200, None]],
        "chance": 0.25,
        "hedged": True,
    }


def test_a_storms_journal_does_not_name_weather(tmp_path):
    stormroute.run(TWO_STREETS, planner="vnd", out=tmp_path)
    assert "weather" not in messages(tmp_path)["GrittingBriefing"]


def test_a_scenario_with_weather_is_format_2_and_keeps_its_keys(tmp_path):
    write_scenario(stormroute.read(TWO_FORECASTS), path := tmp_path / "copy.json")
    assert json.loads(path.read_text()) == json.loads(TWO_FORECASTS.read_text())
