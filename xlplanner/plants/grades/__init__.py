"""Plant type `grades`: reactors that never stop, whose settings together give the grade."""
