"""Planning after closures and breakdowns, in plain Python, round any gritting planner."""
