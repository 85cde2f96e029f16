"""The paper's question, whether a pair ever exceeds the noise level, and its extensions."""
