"""Why demand is missed, or there is no plan."""
