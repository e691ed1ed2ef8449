from tests.support.maps import feature, geojson, line, streets

TOWN = (line((0, 0), (1, 0), (2, 0), (4, 0)), line((2, 0), (2, 2)))


def ends(town):
    return {name: (street.origin, street.target) for name, street in streets(town).items()}


def test_a_junction_that_is_made_renumbers_nothing(load):
    assert ends(load(geojson(*TOWN, line((0.5, 1), (0.5, 0.01))))) == {
        "f1_1": ("n1", "n7"),
        "f1_3": ("n7", "n2"),
        "f1_2": ("n2", "n3"),
        "f2": ("n2", "n4"),
        "f3": ("n5", "n7"),
    }


def test_a_barrier_renumbers_nothing_and_shares_a_stated_length(load):
    bollard = feature({"type": "Point", "coordinates": [0.001, 0]}, barrier="bollard")
    main = line((0, 0), (1, 0), (2, 0), (4, 0), metres=480)
    town = load(geojson(main, TOWN[1], line((0, 0), (2, 2)), bollard), length_column="metres")
    found = streets(town)
    assert [found[f"f1_{n}"].length for n in (1, 2, 3)] == [120, 240, 120]
