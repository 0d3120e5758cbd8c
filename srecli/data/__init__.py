"""Failure data, its units, cuts and conversions: immutable, validated once."""
