"""Is it improving? The trend, the change point and comparisons."""
