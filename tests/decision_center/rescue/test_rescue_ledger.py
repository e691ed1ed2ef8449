from agents.rescue import Request, Stop
from decision_center.rescue import ledger

REQUESTS = {"A": Request("A", "a", release=50, deadline=200, people=5, priority=4, category="boat")}


def visit(arrive, people=1):
    return Stop("A", people, set_off=60, arrive=arrive, leave=arrive + 30)


def test_each_visit_costs_its_wait_times_the_priority_and_the_people_taken():
    stops = [visit(100, people=3), Stop(None, 0, 130, 170, 170), visit(250, people=2)]
    assert ledger.costs(REQUESTS, stops).total == 50 * 4 * 3 + 200 * 4 * 2


def test_a_deadline_is_met_if_every_visit_arrives_by_then():
    assert ledger.missed(REQUESTS, [visit(100), visit(200)]) == set()
    assert ledger.missed(REQUESTS, [visit(100), visit(201)]) == {"A"}
