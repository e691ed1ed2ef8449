"""Other solvers, with a limit in processor seconds. PyVRP and OR-Tools are ordinary plug-ins."""
