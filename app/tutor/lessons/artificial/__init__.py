"""The two starts with artificial variables."""
