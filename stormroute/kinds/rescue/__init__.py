"""Rescuing people from a flood. Start at `kind`, which gathers the other modules."""
