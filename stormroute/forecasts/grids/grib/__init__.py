"""GRIB editions 1 and 2, read one message at a time with ecCodes."""
