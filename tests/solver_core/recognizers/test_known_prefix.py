"""A complete trace, or a whole state, settles how the plan starts."""

from solver_core import Settings, load_task, recognize
from solver_core.recognizers.engine import Engine
from tests.data import corridor, costs, plain


def test_pho_works_beside_landmarks(tmp_path):
    task = load_task(corridor(tmp_path, obs_dat="(move c3 c4)", hyps_dat="(at c0)\n(at c6)"))
    settings = Settings(constraints=("lmc", "pho"), complete=True, solver="highs")
    assert costs(recognize(task, settings)) == ([3, 3], [5, 3])


def test_a_free_prefix_that_ends_at_the_goal_is_the_plan(tmp_path):
    domain = plain("domain.pddl").replace(":typing)", ":typing :action-costs)")
    domain = domain.replace("(:action", "(:functions (total-cost)) (:action")
    domain = domain.replace("(and (at ?to)", "(and (increase (total-cost) 0) (at ?to)")
    problem = plain("template.pddl").replace("(:goal", "(:metric minimize (total-cost)) (:goal")
    files = {"obs_dat": "(move c3 c4)", "hyps_dat": "(at c4)"}
    task = load_task(corridor(tmp_path, domain_pddl=domain, template_pddl=problem, **files))
    result = recognize(task, Settings(method="exact", complete=True, solver="highs"))
    assert result.proved and result.goals[0].exact.observed_upper == 0


def test_an_answer_stays_complete_where_the_lp_ignores_a_vague_step(tmp_path, monkeypatch):
    monkeypatch.setattr("solver_core.planning.contraction.structure._MANY_VALUES", 2)
    monkeypatch.setattr("solver_core.planning.contraction.task._MOST_CANDIDATES", 2)
    task = load_task(corridor(tmp_path, obs_dat="(move ? ?)", hyps_dat="(at c0)\n(at c6)"))
    result = Engine().recognize(task, Settings(complete=True, solver="highs"))
    assert result.complete and "almost anywhere" in " ".join(result.warnings)
