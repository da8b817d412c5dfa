"""Plans by rule, the proof, and improving a plan part by part."""
