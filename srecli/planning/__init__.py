"""Fault correction, retest cycles, whole systems, and estimates before system test."""
