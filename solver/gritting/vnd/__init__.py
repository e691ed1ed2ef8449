"""The variable neighbourhood descent of Tagmouti, Gendreau and Potvin. Start at `method`."""
