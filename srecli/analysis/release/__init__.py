"""Can we ship, and when? The criteria, the doubts, the verdict and its record."""
