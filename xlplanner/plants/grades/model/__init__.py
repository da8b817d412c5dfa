"""The PuLP model: the run of grades, and the storage behind it."""
