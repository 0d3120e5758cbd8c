"""Stage 3, from a table to the role of each column: one small recogniser for each layout."""
