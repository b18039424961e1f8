"""Proving an answer from the problem alone."""
