"""Discovery in, files out."""
