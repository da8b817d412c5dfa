"""Finding plans without a solver, and bounds by arithmetic."""
