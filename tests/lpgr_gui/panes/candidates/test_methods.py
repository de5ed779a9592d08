from solver_core.recognizers.methods import METHODS, Method
from tests.data import PLAIN
from tests.hard_tasks import puzzle
from tests.lpgr_gui.driver import column, wait


def test_a_proof_that_overrules_the_lp_says_so_and_plays_why(app):
    app.session.adjust(time_limit=120.0)
    candidates = app.open("word-towers").window.candidates
    assert app.answer == "B"
    assert candidates.headline.standing.word == "✓ best fit, proved"
    assert candidates.reason.text().endswith("The proof corrects a first estimate for D.")
    assert app.by_goal("detour")[1] == "0" != app.by_goal("detour")[3]
    table = app.all_numbers()
    assert app.by_goal("δ")[1::2] == ["0", "0"]
    assert (column(table, "h*")[0], column(table, "h*_Ω")[0]) == ("12", "12")
    app.command("show-why")
    wait(lambda: app.bench.playback.playing)
    observed, direct = (stage.picture.frame for stage in app.window.pane.stages)
    assert observed.goal == 3 and observed.plan.cost > direct.plan.cost
    assert app.choose_method("proving").settle().answer == "B or D"
    assert candidates.headline.standing.word == "LP estimate"
    assert not app.window.commands.actions["show-why"].isEnabled()


def test_the_papers_constraints_are_one_click_away(app):
    assert column(app.choose_method("The paper's").settle().all_numbers(), "h_Ω")[0] == "15"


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
    assert app.choose_method("POM").settle().answer == "C"
    assert column(app.window.candidates.table, "score") == ["1.00", "0.67", "0.00"]
    chart = app.tab("Chance")
    wait(lambda: chart.curves and list(chart.curves[0].getData()[1][-1:]) == [100])


def test_each_preset_is_shown_as_chosen_and_a_declared_recognizer_has_one(app, monkeypatch):
    monkeypatch.setitem(METHODS, "mine", Method("Mine", "lp.recognizer", "no rival"))
    panel = app.window.method.panel
    assert {"Default", "The paper's", "RG", "POM-30%", "Mine"} <= panel.choices.keys()
    for name in ("Mine", "POM-30%", "LP alone", "Default"):
        app.choose_method(name)
        assert [other for other, box in panel.choices.items() if box.isChecked()] == [name]
    app.choose_method("pho")
    assert not any(box.isChecked() for box in panel.choices.values())
    wait(lambda: "pho" in app.window.status.method.text())


def test_an_open_proof_says_so_and_can_go_on_for_this_question(app, tmp_path):
    app.session.adjust(time_limit=0.2, solver="highs")
    app.bench.plans.seconds = 0.2
    candidates = app.open(puzzle(tmp_path / "puzzle", observed=True)).window.candidates
    assert candidates.headline.standing.word == "not proved"
    assert any("open" in text for text in app.by_goal("answer"))
    app.command("keep-proving")
    assert candidates.headline.standing.word == "proving…"
    assert app.session.proving.job.question.settings.time_limit > 1
    assert app.open(PLAIN).session.proving.job.question.settings.time_limit == 0.2
