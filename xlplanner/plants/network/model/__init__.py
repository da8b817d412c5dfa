"""The PuLP models: batches at given start times, and their totals alone."""
