"""A replay's routes for drivers, GIS and spreadsheets. `files` lists the formats."""
