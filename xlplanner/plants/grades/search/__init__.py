"""Plans by rule, and the search that builds on the model."""
