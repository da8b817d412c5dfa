"""Plans without the whole model: their timing, and plans by rule."""
