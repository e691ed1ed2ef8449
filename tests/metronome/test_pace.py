from metronome.schedule import Pacer


def test_instants_are_spaced_and_lost_time_is_not_made_up():
    # At 10 units a second: asked at once, asked again, after 5 s of planning, and right after it.
    asked = [(100, 0), (100, 20), (101.5, 20), (102, 20), (107, 30), (107, 40)]
    clock = iter(real for real, _ in asked)
    pacer = Pacer(10, lambda: next(clock))
    assert [pacer.delay(instant) for _, instant in asked] == [0, 2, 0.5, 0, 0, 1]


def test_an_endless_gap_is_waited_out_in_slices():
    pacer = Pacer(1e-320, lambda: 0)
    assert [pacer.delay(0), pacer.delay(1)] == [0, 60]
