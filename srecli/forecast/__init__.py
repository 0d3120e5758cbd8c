"""The predictive distribution of the failure rate, and its learned weights. It needs no model."""
