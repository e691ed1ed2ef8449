"""The series by which dashboards tell runs apart, even those of one name, and find the newest."""

from datetime import UTC, datetime
from hashlib import sha256

from stormroute.outputs.metrics.series import Series


def launch(run: str, began: float, launched: float) -> Series:
    """Both are Unix times. They differ once the run has been resumed."""
    labels = {
        # Queries select by this, since Grafana does not escape all that a name may hold.
        "id": sha256(f"{began!r} {run}".encode()).hexdigest()[:12],
        "title": f"{run}, {datetime.fromtimestamp(began, UTC):%Y-%m-%d %H:%M:%S} UTC",
    }
    about = "When this process began or resumed the run."
    return Series("launch_timestamp_seconds", "gauge", about, [("", labels, launched)])
