"""Stage 4, from a reading, the filters and the calendar to failure data with its account."""
