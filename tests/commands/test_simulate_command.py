from pathlib import Path

import pytest

from netexplorer.simulation import study

SMALL = "simulate --periods 60 --true-edges 30 --replications 2"


def test_one_row_for_each_procedure_and_rule(run):
    result = run("simulate --model level-shift --periods 100 --true-edges 90 --replications 3")
    header = "model,periods,true_edges,procedure,rule,fdr,fdr_se,power,power_se,baseline"
    header += ",question,worst_ratio,worst_ratio_se"
    assert result.out.splitlines()[0] == header
    assert [line.split(",")[:5] for line in result.out.splitlines()[1:4]] == [
        ["level-shift", "100", "90", "bh", ""],
        ["level-shift", "100", "90", "by", ""],
        ["level-shift", "100", "90", "ebh", "adaptive"],
    ]
    table = result.table
    assert not table.duplicated(["procedure", "rule"]).any()
    assert table.fdr.between(0, 1).all() and table.power[0] > 0.5
    assert "3 data sets with seed 0" in result.err


def test_only_a_model_with_known_preferences_has_a_row_for_the_activity_baseline(run):
    table = run(f"{SMALL} --model iid,favourites --pairs 900").table
    assert table.groupby("model", sort=False).size().tolist() == [12, 13]
    (row,) = table[table.baseline == "activity"].itertuples()
    assert (row.model, row.procedure) == ("favourites", "explore")
    assert "true edges" in run(f"{SMALL} --model favourites --pairs 800").refusal


def test_the_questions_with_dates_have_rows_when_asked_for_or_when_they_are_the_models_own(run):
    brief = "simulate --periods 12 --true-edges 5 --replications 2 --pairs 30"
    table = run(f"{brief} --question average").table
    assert table[["procedure", "question"]].values.tolist() == [
        ["average", "average"],
        ["lasting", "average"],
    ]
    assert table.worst_ratio.between(0, 10).all()
    assert run(f"{brief} --model payments").table.question.tolist() == ["amount"]
    assert "whose truth this model knows" in run(f"{brief} --question amount").refusal
    assert "ever, average, amount" in run(f"{brief} --question often").refusal


@pytest.mark.slow
def test_lists_make_a_grid(run):
    models = ["iid", "level-shift", "periodic", "logistic"]
    table = run(
        "simulate --periods 40,50 --true-edges 5,9 --replications 1 --model", ",".join(models)
    ).table
    assert set(zip(table.model, table.periods, table.true_edges, strict=True)) == {
        (model, periods, edges) for model in models for periods in (40, 50) for edges in (5, 9)
    }


def test_the_paper_grid_fills_in_what_is_not_given(run):
    table = run("simulate --paper-grid --model iid --periods 20 --replications 1").table
    assert sorted(set(table.true_edges)) == [30, 60, 90, 120, 150]
    assert set(table.periods) == {20}


@pytest.mark.sweep
@pytest.mark.parametrize(
    "flag", ["--seed 1", "--replications 3", "--pairs 60", "--pi 0.05", "--alpha 0.3"]
)
def test_each_flag_changes_the_study(run, flag):
    usual, changed = (run(f"{SMALL} --model level-shift {more}") for more in ("", flag))
    assert not changed.table.equals(usual.table)


@pytest.mark.slow
def test_the_same_seed_gives_the_same_table_with_any_number_of_jobs(run):
    once, again = (run(f"{SMALL} --model level-shift --replications 7 --jobs {n}") for n in (1, 2))
    assert once.table.equals(again.table)


def test_output_to_a_file(run):
    assert run(f"{SMALL} -o study.csv").out == ""
    assert Path("study.csv").read_text() == run(SMALL).out


def test_a_bad_output_is_refused_before_the_long_wait(run, monkeypatch):
    monkeypatch.delattr(study.Study, "run")
    assert "folder does not exist" in run("simulate -o nowhere/study.csv").refusal
