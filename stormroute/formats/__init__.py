"""Reading, checking and writing files. Quick to import: nothing here loads numpy or numba.

A reader takes its text from `text`, keeps to `limits`, and is listed in `reading`.
"""

from stormroute.errors import InputWarning
from stormroute.formats.checks import check
from stormroute.formats.reading import read
from stormroute.formats.writing import write_atomically, write_scenario

__all__ = ["InputWarning", "check", "read", "write_atomically", "write_scenario"]
