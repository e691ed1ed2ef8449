"""One run's share of a metric. The prefix and the `run` label are added here, and nowhere else."""

import math
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from prometheus_client.core import Metric

MOST_LABEL_VALUES = 50  # Each is a time series in Prometheus, so a large fleet is cut short.

Values = float | Mapping[str, float]
"""One number, or a number for each value of the metric's label."""


class Series(NamedTuple):
    name: str
    type: Literal["gauge", "counter", "histogram"]
    about: str
    samples: list[tuple[str, dict[str, str], float]]
    """Each sample's suffix, labels and value."""

    def add_to(self, families: dict[str, Metric], run: str) -> None:
        name = f"stormroute_{self.name}"
        family = families.setdefault(name, Metric(name, self.about, self.type))
        for suffix, labels, value in self.samples:
            family.add_sample(name + suffix, {"run": run, **labels}, value)


def gauge(name: str, about: str, values: Values, by: str = "") -> Series:
    return Series(name, "gauge", about, _samples("", values, by))


def grid(name: str, about: str, values: Mapping[str, Values], by: str, then: str) -> Series:
    """A gauge with two labels."""
    samples = [
        (suffix, {by: key, **labels}, value)
        for key, inner in islice(values.items(), MOST_LABEL_VALUES)
        for suffix, labels, value in _samples("", inner, then)
    ]
    return Series(name, "gauge", about, samples)


def counter(name: str, about: str, values: Values, by: str = "") -> Series:
    """A value that only rises. `_total` is added to its name."""
    return Series(name, "counter", about, _samples("_total", values, by))


def info(name: str, about: str, **labels: str) -> Series:
    return Series(f"{name}_info", "gauge", about, [("", labels, 1)])


def histogram(name: str, about: str, values: Sequence[float], bounds: Sequence[float]) -> Series:
    labels = {bound: str(float(bound)) for bound in bounds} | {math.inf: "+Inf"}
    samples: list[tuple[str, dict[str, str], float]] = [
        ("_bucket", {"le": label}, sum(value <= bound for value in values))
        for bound, label in labels.items()
    ]
    samples += [("_count", {}, len(values)), ("_sum", {}, sum(values))]
    return Series(name, "histogram", about, samples)


def or_nan(value: float | None, scale: float) -> float:
    """A figure that may not exist. Were it left out, a dashboard would go on showing its last."""
    return math.nan if value is None else value * scale


def _samples(suffix: str, values: Values, by: str) -> list[tuple[str, dict[str, str], float]]:
    if not isinstance(values, Mapping):
        return [(suffix, {}, values)]
    return [(suffix, {by: key}, value) for key, value in islice(values.items(), MOST_LABEL_VALUES)]
