"""The questions that can be asked of a log. Nothing outside this folder knows their names."""
