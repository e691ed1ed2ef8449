"""The spread rates of a service file, and its times as it would write them."""

from stormroute.formats.units import MILE, POUND, Measure, spelt
from stormroute.maps.spreading import LANE_WIDTH

RATE = Measure(
    "a spread rate",
    '"20 g/m2", "70 kg/lane-km" or "250 lb/lane-mile"',
    spelt(
        area=(1, "g/m2,gsm"),
        heavy=(1000, "kg/m2"),
        lane_km=(1 / LANE_WIDTH, "kg/lane-km,kg/lane km"),
        lane_mile=(
            1000 * POUND / MILE / LANE_WIDTH,
            "lb/lane-mile,lb/lane mile,lbs/lane-mile,lbs/lane mile",
        ),
    ),
)


def time_text(seconds: float) -> str:
    """A time as a service file would give it, such as "45 s", "2 h" or "2 h 30 min"."""
    if seconds < 120 and seconds != 60:
        return f"{seconds:.0f} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return " ".join(f"{n:,} {unit}" for n, unit in ((hours, "h"), (minutes, "min")) if n)
