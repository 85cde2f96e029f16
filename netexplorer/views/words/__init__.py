"""Results in plain words. It is all plain text; callers escape it for their medium."""
