"""The e-processes of each baseline, in the form that serves all its levels at once."""
