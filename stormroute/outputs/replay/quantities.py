"""Quantities as people read them."""

Facts = dict[str, str]
"""Values as text, by their labels."""
STORM = "Storm"
"""The label of the storm among a replay's `conditions`."""
WEATHER = "Weather"
"""Likewise, of real weather."""


def duration(seconds: float) -> str:
    if seconds < 9.95:
        return f"{seconds:.2g} s"
    minutes, rest = divmod(round(seconds), 60)
    if minutes < 10:
        return f"{minutes} min {rest} s" if minutes else f"{rest} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours:,} h {minutes:02} min" if hours else f"{minutes} min"


def amount(value: float) -> str:
    return f"{value:,.2f}".removesuffix(".00")


def distance(metres: float) -> str:
    return f"{metres:,.0f} m" if metres < 999.5 else f"{metres / 1000:,.1f} km"


def share(part: int, whole: int) -> str:
    return f"{part / whole:.1%}" if whole else "-"
