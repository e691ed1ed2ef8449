"""A printable card for each driver, with maps and directions. `page.cards` is the way in."""
