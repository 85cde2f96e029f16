"""Data with a known truth, and how the procedures fare on it."""
