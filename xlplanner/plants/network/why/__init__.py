"""Why there is no plan, and what holds a plan back."""
