"""The simplex method with bounded variables."""
