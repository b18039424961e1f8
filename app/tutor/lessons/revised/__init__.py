"""The revised simplex method."""
