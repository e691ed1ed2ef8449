"""Gritting a town as a storm crosses it. Start at `kind`, which gathers the other modules."""
