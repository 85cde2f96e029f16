"""The baselines: what a pair must exceed to be an edge. Each is a family of levels."""

from netexplorer.inference.questions.ever.baselines.activity import ACTIVITY
from netexplorer.inference.questions.ever.baselines.base import Baseline
from netexplorer.inference.questions.ever.baselines.rate import RATE

BASELINES: dict[str, Baseline] = {"rate": RATE, "activity": ACTIVITY}
