"""A replay's routes for drivers, GIS and spreadsheets. `files` lists the formats.

`ground` is the town as a driver meets it, and `directions` a route on it in words. The `cards`,
`turns` and the sat-nav's route are all made of those directions.
"""
