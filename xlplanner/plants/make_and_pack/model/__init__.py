"""The PuLP model, for proofs and for plants on which the search is stuck."""
