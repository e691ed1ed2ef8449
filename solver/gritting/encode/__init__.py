"""From streets, a fleet and a situation to the arrays that the compiled methods work on."""
