"""What was decided before, what has changed since, and whether a record still holds."""
