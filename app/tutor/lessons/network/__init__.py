"""The network simplex method, and the two problems that it is shown on."""
