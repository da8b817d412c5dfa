"""Why demand is late or lost, or why there is no plan, and what would cure it."""
