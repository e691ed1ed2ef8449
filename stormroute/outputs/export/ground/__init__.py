"""The town as a driver meets it: north up, with its junctions, bearings and roundabouts."""
