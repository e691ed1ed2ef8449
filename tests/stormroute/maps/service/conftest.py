import pytest

from stormroute.maps.choices import Choices
from stormroute.maps.service.reading import read_service
from stormroute.maps.service.town import import_served_town
from tests.support.maps import BLOCKS, osm, saved

MAIN = {"highway": "primary", "name": "High Street"}


@pytest.fixture
def serve(tmp_path):
    """Imports two blocks, whose southern side is a main road, with a service file."""

    def served(text, tags=None, street_map=None, **flags):
        tags = {
            way: ({1: MAIN, 2: MAIN}.get(way, {}) | (tags or {}).get(way, {})) for way in BLOCKS
        }
        path = saved(tmp_path / "town.map", street_map or osm(BLOCKS, tags))
        choices = Choices(service=saved(tmp_path / "service.toml", text), **flags)
        return import_served_town(path, read_service(choices.service, choices), choices)

    return served
