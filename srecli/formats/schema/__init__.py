"""Stage 3, from a table to a reading: each shape proposes, the checks object, one is resolved."""
