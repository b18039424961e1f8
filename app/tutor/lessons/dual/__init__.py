"""Writing the dual, and closing the gap."""
