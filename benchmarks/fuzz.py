"""Coverage-guided fuzzing of one parser: python benchmarks/fuzz.py TARGET [SECONDS]

Only a parser's own error may come out of it. Any other is printed, its input is saved in the
current folder, and the search goes on. It needs `pip install atheris`.
"""

import hashlib
import os
import shutil
import sys
import tempfile
import time
import traceback
import warnings
from contextlib import suppress
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
with atheris.instrument_imports(include=["stormroute", "metronome"]):
    from tests.support.parsers import TARGETS


def main(name: str, seconds: str = "120") -> None:
    target, faults = TARGETS[name], set()
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as scratch:
        corpus, path = Path(scratch, "corpus"), Path(scratch, "input")
        corpus.mkdir()
        for number, sample in enumerate(target.samples(Path(scratch))):
            (corpus / str(number)).write_bytes(sample)
        tried, deadline = 0, time.monotonic() + float(seconds)

        def attempt(data: bytes) -> None:
            nonlocal tried
            tried += 1
            try:
                with suppress(target.refusal):
                    target.parse(data, path)
            except Exception as error:
                place = traceback.extract_tb(error.__traceback__)[-1]
                if (fault := (type(error), place.filename, place.lineno)) not in faults:
                    faults.add(fault)
                    saved = Path(f"{name}-{hashlib.sha256(data).hexdigest()[:8]}")
                    saved.write_bytes(data)
                    print(saved, "".join(traceback.format_exception(error, limit=-3)), flush=True)
            if time.monotonic() > deadline:
                print(f"{name}: {tried:,} inputs, {len(faults)} faults", flush=True)
                # libFuzzer would take SystemExit for a crash.
                shutil.rmtree(scratch)
                os._exit(bool(faults))

        flags = ["-seed=1", "-timeout=20", "-verbosity=0", str(corpus)]
        atheris.Setup([sys.argv[0], *flags], attempt)
        atheris.Fuzz()


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
        raise SystemExit(f"Give one of: {', '.join(TARGETS)}.")
    main(*sys.argv[1:3])
