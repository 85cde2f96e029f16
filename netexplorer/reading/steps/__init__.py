"""What changes the rows, in this order: filter, direction, link, cap on recipients."""
