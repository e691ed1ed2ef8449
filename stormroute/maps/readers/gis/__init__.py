"""Maps that are several files, or have several layers: folders, zip archives and GIS formats.

GDAL never sees a name that a user or an archive chose. It is given copies, under fixed names in a
temporary folder, of files whose first bytes show them to be of the few formats that it may open.
"""
