"""Every question, in the order of the sidebar."""

from netexplorer.errors import require_one_of
from netexplorer.inference.questions.amount import AMOUNT
from netexplorer.inference.questions.average import AVERAGE, LASTING
from netexplorer.inference.questions.base import Question
from netexplorer.inference.questions.ever.frequent import FREQUENT
from netexplorer.inference.questions.ever.preferred import PREFERRED
from netexplorer.inference.questions.parameter import Parameter, Values

QUESTIONS: dict[str, Question] = {
    each.id: each for each in (FREQUENT, PREFERRED, AVERAGE, LASTING, AMOUNT)
}
DEFAULT_QUESTION = FREQUENT


def all_parameters() -> dict[str, Parameter]:
    """Those of any question, by name, and first the one that names the question."""
    names = {str(each.asked_with["question"]): "" for each in QUESTIONS.values()}
    parameters = {
        "question": Parameter(
            name="question",
            title="Question",
            noun="The question",
            help="",
            flag_help="ever (the default): above the level at some point; average: on average over "
            "--window; amount: by how much passed",
            kind=str,
            choices=names,
        )
    }
    for question in QUESTIONS.values():
        for parameter in question.parameters:
            parameters.setdefault(parameter.name, parameter)
    return parameters


def question_for(values: Values) -> Question:
    """The first whose `asked_with` these values leave standing, or else the last of that name."""
    name = values.get("question", DEFAULT_QUESTION.asked_with["question"])
    require_one_of("The question", name, all_parameters()["question"].choices)
    named = [each for each in QUESTIONS.values() if each.asked_with["question"] == name]
    matching = (
        each
        for each in named
        if all(values.get(key, value) == value for key, value in each.asked_with.items())
    )
    return next(matching, named[-1])
