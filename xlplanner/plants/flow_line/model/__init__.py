"""The PuLP model of a flow line. Only workers load it."""
