"""Converting a program to standard form."""
