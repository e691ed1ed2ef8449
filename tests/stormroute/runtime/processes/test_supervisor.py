from stormroute.runtime.processes import child
from stormroute.runtime.processes.supervisor import CHILD_PROGRAM


def test_the_program_that_is_started_is_the_child_module():
    assert child.__name__ == CHILD_PROGRAM
