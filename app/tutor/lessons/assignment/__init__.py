"""The Hungarian method."""
