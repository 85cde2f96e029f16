"""What a model gives: the data, and what it knows of their truth."""

from dataclasses import dataclass

from netexplorer.arrays import Flags, Floats


@dataclass(frozen=True, eq=False)
class Truth:
    """Each has a row for each pair. A matrix has a column for each period, or one for them all."""

    peak: Floats  # the highest chance that the pair can have
    chance: Floats | None = None  # given the past
    peak_ratio: Floats | None = None  # the highest rate over what activity explains
    mean_amount: Floats | None = None  # given the past, where the model has amounts


@dataclass(frozen=True, eq=False)
class Draw:
    x: Flags  # pairs × periods
    truth: Truth
    amounts: Floats | None = None  # the same shape; read only where x is set
