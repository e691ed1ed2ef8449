"""Serving streets on several days of a week. Start at `kind`, which gathers the other modules."""
