"""Activity and Settings in, Discovery out. Knows nothing of files or pictures."""
