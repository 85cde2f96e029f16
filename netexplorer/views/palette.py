"""Colours that stay apart for colour-blind readers, on a light and on a dark background."""

# Okabe and Ito's palette, with a darker yellow so that it shows on white.
CATEGORIES = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#B8AE2A")
OTHER = "#8D949E"
# For chosen edges: unlike the blues and greens of the evidence scale.
CHOSEN = ("#D55E00", "#CC79A7", "#E69F00", "#0072B2", "#009E73", "#56B4E9", "#B8AE2A")
# A fall is also dashed, or points down, so colour alone never tells them apart.
ROSE_COLOUR, FELL_COLOUR = CATEGORIES[0], CATEGORIES[5]
