"""Pulling bugs from a tracker. This is the only code that uses the network."""
