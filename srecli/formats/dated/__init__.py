"""Files whose rows carry dates: tracker exports, and counts by date."""
