"""Tables, CSV, JSON and terminal plots. No arithmetic."""
