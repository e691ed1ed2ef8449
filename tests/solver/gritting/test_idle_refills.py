from solver.gritting.idle_refills import without_idle_refills
from solver.gritting.router import Router
from solver.gritting.situation import Situation
from solver.model import REFILL, Fleet, Pass, Refill, Service, Street, Timing

ONE, TWO, LOAD = Pass("one", "a"), Pass("two", "a"), Pass(REFILL, "a")


def tidied(route, demand=1, window=None):
    streets = [Street(name, "a", "a", 1, service=Service(demand)) for name in ("one", "two")]
    router = Router(streets, Fleet("a", 1, refill=Refill(("a",), 5)), Timing())
    encoded = router.encode(Situation({"one": window and (0, 0), "two": window}))
    (tasks,) = without_idle_refills(encoded, encoded.number([route]))
    return list(map(encoded.way, tasks))


def test_a_full_vehicle_does_not_refill_nor_does_one_that_has_finished():
    assert tidied([LOAD, ONE, LOAD, LOAD, TWO, LOAD]) == [ONE, LOAD, TWO]


def test_a_refill_stays_if_the_vehicle_gains_by_waiting_there():
    assert tidied([ONE, LOAD, TWO], demand=0) == [ONE, TWO]
    assert tidied([ONE, LOAD, TWO], demand=0, window=(50, 50)) == [ONE, LOAD, TWO]
