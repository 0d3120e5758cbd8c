"""What each command asks, with one folder for each question."""
