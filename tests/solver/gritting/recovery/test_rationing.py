from solver.gritting.recovery.rationing import ration


def test_vehicles_keep_their_streets_if_that_leaves_no_more():
    assert ration({"a": 3, "b": 3, "c": 9}, [3, 3], [["b"], ["a"]]) == [["b"], ["a"]]


def test_a_small_street_makes_way_for_one_that_uses_up_the_salt():
    assert ration({"a": 1, "b": 3, "c": 4}, [7], [["a", "b"]]) == [["b", "c"]]


def test_streets_are_dealt_afresh_if_only_then_all_fit():
    assert ration({"a": 2, "b": 2, "c": 5}, [4, 5], [[], ["a", "b"]]) == [["a", "b"], ["c"]]


def test_an_empty_vehicle_still_serves_what_needs_no_salt():
    assert ration({"a": 0, "b": 1}, [0], []) == [["a"]]


def test_what_only_one_vehicle_may_serve_is_packed_first():
    def may(vehicle, job):
        return job == "road" or vehicle == 0

    assert ration({"road": 3, "lane": 2}, [3, 4], [["road"], []], may) == [["lane"], ["road"]]
