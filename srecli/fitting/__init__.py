"""The batched solver, limits of a family, and profile-likelihood intervals."""
