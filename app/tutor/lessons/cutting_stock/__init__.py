"""Column generation for the cutting-stock problem."""
