"""The Prometheus series in which a run is measured, and those that every kind of run has."""
