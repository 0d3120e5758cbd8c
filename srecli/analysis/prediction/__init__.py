"""What do the models and the forecast expect? Estimates, targets, cost and budget."""
