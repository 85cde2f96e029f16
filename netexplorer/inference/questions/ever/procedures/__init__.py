"""The procedures. Whatever depends on which one runs is asked of its entry here."""

from netexplorer.inference.questions.ever.procedures.base import RateProcedure
from netexplorer.inference.questions.ever.procedures.counts import BH, BY
from netexplorer.inference.questions.ever.procedures.ebh import EBH
from netexplorer.inference.questions.ever.procedures.explore import EXPLORE
from netexplorer.inference.questions.ever.procedures.sequential import SEQUENTIAL

PROCEDURES: dict[str, RateProcedure] = {
    "ebh": EBH,
    "bh": BH,
    "by": BY,
    "sequential": SEQUENTIAL,
    "explore": EXPLORE,
}
