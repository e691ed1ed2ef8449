"""The parts of reading a CSV edge list: its cells, shapes, nodes and lengths, and GMNS's files."""
