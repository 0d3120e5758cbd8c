"""Stage 2, from rows of cells to a table with a header, in which every line has its fate."""
