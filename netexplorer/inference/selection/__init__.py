"""From evidence to a set of pairs with a guarantee: step-up, weights and self-supporting sets."""
