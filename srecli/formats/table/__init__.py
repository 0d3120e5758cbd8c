"""Stage 2, from rows to one table with a header and typed columns. No line is lost."""
