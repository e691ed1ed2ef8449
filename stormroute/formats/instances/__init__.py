"""Readers of the public benchmark files. Each is listed in `formats.reading`."""
