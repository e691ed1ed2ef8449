"""The metronome's errors, as the two that users see."""

from collections.abc import Iterator
from contextlib import contextmanager

from metronome.errors import BadJournalError, BusError, BusSettingError, JournalError
from stormroute.errors import InputError, RunError


@contextmanager
def as_user_errors() -> Iterator[None]:
    try:
        yield
    except (BusSettingError, BadJournalError) as error:
        raise InputError(str(error)) from None
    except (BusError, JournalError) as error:
        raise RunError(str(error)) from None
