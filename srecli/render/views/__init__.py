"""One view for each command: its JSON fields, CSV rows, readable text and charts."""
