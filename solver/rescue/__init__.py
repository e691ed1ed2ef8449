"""Flood rescue: the planners of Dubois and others (2022), and a search. Only `model` is light."""
