"""Plant type `network`: tasks turn materials into materials, with splits, merges and recycling."""
