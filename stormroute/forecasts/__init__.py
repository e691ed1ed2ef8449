"""`stormroute weather`: from forecast and observation files to a scenario's `weather`."""
