"""Turns: those that a map bans, the streets that they leave in reach, and U-turns and hairpins."""
