"""Reading CSV: any `table`, lists of points, and an edge list's shapes, nodes and lengths."""
