"""Which ties and people rose or fell at a date, with a false discovery rate."""
