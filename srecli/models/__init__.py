"""The mathematics of each model family, and the registry."""
