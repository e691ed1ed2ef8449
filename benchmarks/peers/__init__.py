"""Other solvers, given stormroute's distance matrix and a limit in processor seconds."""
