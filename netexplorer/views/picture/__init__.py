"""Networks as the viewer draws them: positions, marks and style."""
