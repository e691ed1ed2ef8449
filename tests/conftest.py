import os
import signal

from hypothesis import HealthCheck, settings

# They replay Linux containers, and cannot even be imported on Windows.
collect_ignore = ["docker"] if os.name == "nt" else []

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# A shell starts a background job with SIGINT ignored, and the commands under test would inherit it.
signal.signal(signal.SIGINT, signal.default_int_handler)
