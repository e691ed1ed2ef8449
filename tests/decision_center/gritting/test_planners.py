from decision_center.gritting.planners import BuiltIn
from solver.gritting.town import Town
from solver.jit import compiling
from solver.model import Fleet, Street, Timing


def test_a_compilation_is_announced_once_and_a_cached_load_never(monkeypatch, caplog):
    town = Town([Street("s", "a", "a", 1)], Fleet("a", 1), Timing(), ())
    monkeypatch.setattr("solver.gritting.router.Router.warm_up", lambda *_: None)
    BuiltIn("vnd", town)
    assert caplog.text == ""

    def compile_two_kernels(router, method, storm):
        compiling.announce()
        compiling.announce()

    monkeypatch.setattr("solver.gritting.router.Router.warm_up", compile_two_kernels)
    BuiltIn("vnd", town)
    assert caplog.text.count("Compiling the solver") == 1
