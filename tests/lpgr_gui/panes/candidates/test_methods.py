from tests.data import PLAIN
from tests.lpgr_gui.driver import column, wait


def choose(app, entry):
    app.window.controls.method.entries[entry].trigger()
    return app.settle()


def test_a_proof_that_overrules_the_lp_says_so_and_plays_why(app):
    candidates = app.open("word-towers").window.candidates
    assert app.answer == "Heading for goal B."
    assert candidates.reason.text().startswith("Proved by search: ")
    assert candidates.reason.text().endswith("The LP said goal B or D.")
    assert app.by_goal("δ")[1::2] == ["0", "0"]
    assert app.by_goal("proved")[1::2] == ["✓ in", "out"]
    assert column(candidates.table, "h*_Ω/h*")[0] == "12/12"
    app.command("show-why")
    wait(lambda: app.bench.playback.playing)
    observed, direct = (stage.picture.frame for stage in app.window.pane.stages)
    assert observed.goal == 3 and observed.plan.cost > direct.plan.cost
    assert choose(app, "Prove the LP's answer by search").answer == "Heading for goal B or D."
    assert not app.window.commands.actions["show-why"].isEnabled()


def test_the_papers_constraints_are_one_click_away(app):
    assert column(choose(app, "The paper's").window.candidates.table, "h_Ω")[0] == "15"


def test_a_rival_can_give_the_answer_and_all_methods_stand_side_by_side(app):
    methods = app.open(PLAIN).tab("Methods")
    wait(
        lambda: methods.table.model().rowCount() == 8 and "…" not in column(methods.table, "answer")
    )
    answers = dict(
        zip(column(methods.table, "method"), column(methods.table, "answer"), strict=True)
    )
    assert (answers["LP"], answers["Exact search"], answers["RG"], answers["POM"]) == (
        "B",
        "B",
        "B",
        "C",
    )
    assert choose(app, "POM: landmarks").answer == "Heading for C."
    assert column(app.window.candidates.table, "score") == ["1.00", "0.67", "0.00"]
