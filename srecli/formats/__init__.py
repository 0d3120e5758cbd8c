"""Reading files, in stages: sources, table, schema and build. `reader` runs them in turn."""
