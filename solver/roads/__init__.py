"""The street network and its cheapest paths. The search sees only the matrices made here."""
