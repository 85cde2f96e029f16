"""E-processes and p-values: the evidence of each pair, before any pair is chosen."""
