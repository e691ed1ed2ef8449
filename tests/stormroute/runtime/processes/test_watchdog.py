from itertools import count, repeat

import pytest

from stormroute.runtime.processes import watchdog


@pytest.mark.parametrize(
    ("used", "pulse", "beat"),
    [(repeat(1.0), False, 20), (count(), False, 0), (repeat(1.0), True, 0)],
)
def test_only_a_process_without_pulse_or_work_is_hung(monkeypatch, used, pulse, beat):
    monkeypatch.setattr(watchdog, "processor_seconds", lambda _pid: next(used))
    dog, verdicts = watchdog.Watchdog(1), []
    for _ in range(100):
        if pulse:
            dog.pulse()
        verdicts.append(dog.finds_it_hung())
    assert next((n for n, hung in enumerate(verdicts, 1) if hung), 0) == beat
