import json
import os

import pytest

import stormroute
from stormroute.formats.writing import write_scenario
from stormroute.kinds.gritting.generate import grid
from stormroute.kinds.rescue.generate import flood
from stormroute.plugins import UNLOAD, NoPlanError, Pass, Visit
from tests.support.broker import broker_url, run_name
from tests.support.command import refusal, result_of, without_timing
from tests.support.examples import EXAMPLES, SPLIT_CALL, TWO_STREETS
from tests.support.outside import judge

GREEDY = f"{EXAMPLES}/my_planner.py:Greedy"
SHUTTLE, PATIENT = (f"{EXAMPLES}/my_rescue.py:{name}" for name in ("Shuttle", "Patient"))
E1, E2 = Pass("e1", "depot"), Pass("e2", "c")


def answering(answer):
    return type("Mine", (), {"plan": lambda _, problem: answer(problem)})


def saved(scenario, folder):
    write_scenario(scenario, folder / "town.json")
    return folder / "town.json"


@pytest.mark.parametrize(
    ("town", "planner"),
    [
        (grid(1, 16, 0.4), GREEDY),
        (grid(2, 16, 0.4, vehicles=3, breakdowns=1, closures=2), GREEDY),
        (flood(1, requests=12), SHUTTLE),
    ],
    ids=["grid", "incidents", "flood"],
)
def test_the_examples_keep_the_rules(tmp_path, town, planner):
    result = stormroute.run(town, planner=planner, strategy=PATIENT)
    assert result.computations
    assert judge(saved(town, tmp_path), result.to_dict()) == pytest.approx(result.cost)


def test_both_buses_give_one_result_and_nothing_stored_names_the_code(tmp_path):
    out, flags = tmp_path / "run", ["--planner", GREEDY, "--strategy", PATIENT]
    path = saved(grid(1, 4, 0.4), tmp_path)
    apart = result_of(
        "run", path, *flags, "--bus", broker_url(), "--name", run_name(), "--out", out
    )
    together = stormroute.run(path, planner=GREEDY, strategy=PATIENT).to_dict()
    assert without_timing(apart) == without_timing(together)
    assert not any(b"my_planner" in file.read_bytes() for file in out.iterdir())
    with pytest.raises(stormroute.InputError, match=r"'plug-in Patient', but code is never loaded"):
        stormroute.run(path, out=out, resume=True)
    again = stormroute.run(path, out=out, resume=True, planner=GREEDY, strategy=PATIENT)
    assert again.cost == apart["cost"]


def test_a_fault_on_the_broker_is_one_sentence_with_its_line(tmp_path):
    (mine := tmp_path / "mine.py").write_text("class Mine:\n  def plan(self, p):\n    1 / 0\n")
    flags = ["--planner", f"{mine}:Mine", "--bus", broker_url(), "--name", run_name()]
    assert refusal("run", SPLIT_CALL, *flags, status=1) == (
        "The plug-in planner Mine raised ZeroDivisionError at mine.py, line 3: division by zero."
    )


def test_a_centre_started_by_hand_loads_only_what_it_is_given(agent):
    metronome = agent("metronome", SPLIT_CALL, "--planner", SHUTTLE, "--strategy", PATIENT)
    agent("decision_center", "--strategy", PATIENT)
    agent("call_center")
    assert metronome.wait(300) == 1
    assert "planner is 'plug-in Shuttle', which the decision centre was not" in metronome.err()


def test_a_scenario_cannot_name_code(tmp_path):
    (trap := tmp_path / "trap.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    town = json.loads(TWO_STREETS.read_text()) | {"decision": {"planner": f"{trap}:Trap"}}
    (tmp_path / "town.json").write_text(json.dumps(town))
    for command in (stormroute.run, stormroute.solve):
        with pytest.raises(stormroute.InputError, match=r"decision\.planner .* never loaded"):
            command(tmp_path / "town.json")
    assert not (tmp_path / "ran").exists()


def test_a_module_and_an_entry_point_are_found(tmp_path, monkeypatch, capsys):
    (tmp_path / "kit_of_mine.py").write_text(
        "class Mine:\n  def plan(self, p):\n    print('hello')\n    return p.solve('savings')\n"
    )
    (info := tmp_path / "kit-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: kit\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[stormroute.planners]\nmine = kit_of_mine:Mine\n")
    monkeypatch.syspath_prepend(os.fspath(tmp_path))
    for name in ("mine", "kit_of_mine:Mine"):
        assert stormroute.solve(TWO_STREETS, method=name).cost == 5
    assert tuple(capsys.readouterr()) == ("", "hello\nhello\n")


@pytest.mark.parametrize(
    ("name", "complaint"),
    [
        ("nowhere.py:Mine", "nowhere.py cannot be read"),
        ("mine.py", "is named like my_planner.py:MyClass"),
        ("no_such_module:Mine", "cannot be loaded: it raised ModuleNotFoundError"),
        (GREEDY[:-1], 'Did you mean "Greedy"'),
        (PATIENT, "a class with a method called plan"),
    ],
)
def test_a_bad_name_is_bad_input(name, complaint):
    with pytest.raises(stormroute.InputError, match=complaint):
        stormroute.solve(TWO_STREETS, method=name)


def _one_route(problem):
    return [[job.ways[0] for job in problem.jobs.values()]]


def _first_need(people):
    return lambda problem: [[Visit(next(iter(problem.needs)), people)] for _ in problem.units]


@pytest.mark.parametrize(
    ("town", "answer", "complaint"),
    [
        (TWO_STREETS, lambda _: None, "the plan is None, but must be a list of routes"),
        (TWO_STREETS, lambda _: [], 'it leaves out street "e1" and 1 more'),
        (TWO_STREETS, lambda _: [[E1, E2, E1]], 'street "e1" is served more than once'),
        (TWO_STREETS, lambda _: [[E1, Pass("e2", "d")]], "neither one of a job's ways"),
        (TWO_STREETS, lambda _: [E1, E2], "route 0 has the str 'e1' in place of a Pass"),
        (grid(1, 25), _one_route, "route 0 needs .* on one trip, but a vehicle holds"),
        (grid(1, 9, vehicles=1), lambda p: [[w] for w in _one_route(p)[0]], "vehicles for 1"),
        (SPLIT_CALL, lambda _: [], "it has 0 routes"),
        (SPLIT_CALL, lambda p: [[UNLOAD] for _ in p.units], "it collects 0 people"),
        (SPLIT_CALL, _first_need(999), "has 999 aboard"),
        (SPLIT_CALL, _first_need(0.5), "not a whole number"),
    ],
)
def test_a_bad_plan_is_the_plug_ins(town, answer, complaint):
    with pytest.raises(stormroute.RunError, match=f"^The plug-in planner Mine made .*{complaint}"):
        stormroute.run(town, planner=answering(answer))


def test_a_planner_may_give_up():
    def give_up(_):
        raise NoPlanError("too hard")

    with pytest.raises(stormroute.InputError, match="planner Mine found no plan: too hard"):
        stormroute.solve(TWO_STREETS, method=answering(give_up))


def test_a_problem_is_described_in_the_scenarios_terms():
    def check(problem):
        assert [job.window for job in problem.jobs.values()] == [(1, 3), (5, 7)]
        assert (problem.cost(None, E1), problem.time(E1, E2), problem.cost(E2, None)) == (0, 2, 1)
        assert problem.price(0, [E1, E2]) == 3
        return [[E1, E2]]

    assert stormroute.solve(TWO_STREETS, method=answering(check)).cost == 5


@pytest.mark.parametrize(
    ("answer", "complaint"), [("soon", "Mine answered 'soon'"), (None, "never took up some calls")]
)
def test_a_bad_strategy_is_blamed(answer, complaint):
    strategy = type("Mine", (), {"start_at": lambda *_: answer})
    with pytest.raises(stormroute.RunError, match=complaint):
        stormroute.run(flood(1, requests=4), planner="edf", strategy=strategy)
