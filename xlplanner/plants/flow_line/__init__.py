"""Plant type `flow line`: every product passes through the same continuous stages, period by period."""
