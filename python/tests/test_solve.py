import html
import json
import math
import pickle
import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.integrate import solve_ivp
from scipy.interpolate import barycentric_interpolate
from support import CART, EXAMPLES, PENDULUM, cart, command_json

import gramsteer


def test_the_curves_are_those_of_the_closed_form():
    result = cart()
    t = result.times
    assert result.reached and result.energy == pytest.approx(6, rel=1e-8)
    assert_allclose(result.u, np.column_stack([6 - 12 * t]), atol=1e-7)
    assert_allclose(result.x, np.column_stack([3 * t**2 - 2 * t**3, 6 * t - 6 * t**2]), atol=1e-7)
    assert (result.states, result.inputs) == (["x", "v"], ["u"])


@pytest.mark.parametrize("shape", [(), (0,), (1,), (5,), (2, 3)])
def test_a_curve_adds_an_axis_to_the_shape_of_its_times(swing_up, shape):
    assert swing_up.control(np.ones(shape)).shape == (*shape, 1)
    assert swing_up.trajectory(np.ones(shape)).shape == (*shape, 2)


def test_the_control_reaches_the_target_under_another_integrator(swing_up):
    def rate(t, x):
        return [x[1], swing_up.control(t)[0] - 9.81 * math.sin(x[0])]

    end = solve_ivp(rate, (0, 2), [0, 0], method="DOP853", rtol=1e-9, atol=1e-11).y[:, -1]
    assert_allclose(end, [math.pi, 0], atol=1e-5)


def test_the_pieces_tile_the_horizon_and_are_the_control(swing_up):
    pieces = swing_up.control_pieces()
    assert [times[0] for times, _ in pieces] + [2] == [0] + [times[-1] for times, _ in pieces]
    for times, rows in pieces:
        t = 0.7 * times[0] + 0.3 * times[-1]
        assert_allclose(barycentric_interpolate(times, rows, t), swing_up.control(t), atol=1e-6)


def test_the_feedback_law_is_that_of_the_riccati_equation():
    # For x' = u with unit weights and no final one, K = tanh(T - t).
    system = {"inputs": ["u", "w"], "equations": {"x": "w", "y": "u", "z": "0"}}
    result = gramsteer.solve(system, 0, [1, 2, 0], 1, feedback={"state": 1, "input": 1, "final": 0})
    t = np.array([0, 0.25, 0.5])
    gains = np.multiply.outer(np.tanh(1 - t), [[0, 1, 0], [1, 0, 0]])
    assert_allclose(result.gains(t), gains, atol=1e-6)
    offset = np.array([0.1, 0.3, 0])
    assert_allclose(result.feedback(t, result.trajectory(t) + offset), [2, 1] - gains @ offset, atol=1e-6)
    assert_allclose(result.feedback(0, offset), [2, 1] - gains[0] @ offset, atol=1e-6)


def test_the_least_time_is_that_of_the_bang_bang_control():
    result = cart(time={"max": 5}, cost={"input": 0, "final": "t"}, limits=[-1, 1])
    assert result.end_time == result.times[-1] == pytest.approx(2, rel=1e-5)
    assert_allclose(result.control([0.9, 1.1]), [[1], [-1]], atol=1e-3)


def test_constraints_and_conditions_at_the_end_hold():
    result = cart(target=None, constraints=["v <= 1.2"], end=["x >= 1", "v == 0"])
    # The speed reaches its bound at t = 1/4, along a parabola.
    assert result.energy == pytest.approx(4 * 1.2**2 / (3 * 0.25), rel=1e-4)
    assert result.x[:, 1].max() == pytest.approx(1.2, abs=1e-5) and result.constraint_violation <= 1e-6


def test_there_is_no_feedback_law_unless_it_is_asked_for(swing_up):
    with pytest.raises(gramsteer.BadInput, match="argument 'feedback'"):
        swing_up.feedback(1, [0, 0])
    with pytest.raises(gramsteer.BadInput, match="^x: "):
        swing_up.feedback(1, [0, 0, 0])


def test_a_file_gives_every_field_of_the_command():
    file = EXAMPLES / "crane.yaml"
    expected = command_json("solve", file, "--starts", 2, "--pid", "0.1,0.9,0")
    result = gramsteer.solve_file(file, starts=2, pid=(0.1, 0.9, 0))
    for name in expected.keys() - {"seconds", "history", "localMinima", "warnings"}:
        assert getattr(result, re.sub("([A-Z])", r"_\1", name).lower()) == expected[name], name
    assert result.history[-1]["endpoint_error"] == expected["history"][-1]["endpointError"]
    assert "local_minima" in dir(result) and not hasattr(result, "localMinima")


def test_keywords_say_what_a_file_says():
    import yaml

    keys = yaml.safe_load((EXAMPLES / "crane.yaml").read_text())
    result = gramsteer.solve(start=keys.pop("from"), target=keys.pop("to"), **keys)
    assert result.cost == gramsteer.solve_file(EXAMPLES / "crane.yaml").cost


def test_an_option_named_like_a_method_stays_among_the_fields():
    result = cart(iteration="picard", quadrature="gauss", nodes=8)
    assert result.fields["control"] == "dense" and result.nodes == 8
    assert result.control(0) == pytest.approx([6])


def test_a_miss_raises_with_the_best_attempt():
    with pytest.raises(gramsteer.NotReached) as miss:
        gramsteer.solve({"inputs": "u", "equations": {"x": "u", "y": "-y"}}, 0, 1, 1)
    attempt = pickle.loads(pickle.dumps(miss.value)).result
    assert not attempt.reached and attempt.cause == "unmovable-states"
    assert attempt.message in str(miss.value) and attempt.u.shape == (1001, 1)


@pytest.mark.parametrize("form", ["result", "frame", "array", "file"])
def test_a_guess_leads_to_its_own_minimum(swing_up, form, tmp_path):
    swing_up.save(tmp_path)
    guess = {
        "result": swing_up,
        "frame": swing_up.to_frame()["input"],
        "array": np.column_stack([swing_up.times, swing_up.u]),
        "file": tmp_path / "control.csv",
    }[form]
    result = gramsteer.solve(PENDULUM, 0, [math.pi, 0], 2, guess=guess)
    assert result.guess and result.energy == pytest.approx(swing_up.energy, rel=1e-6)


def test_saved_files_hold_the_frame(swing_up, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.warns(gramsteer.GramsteerWarning, match="cannot follow the control"):
        swing_up.save("résultat", samples=5)
    frame = swing_up.to_frame(np.linspace(0, 2, 5))
    for part, file in (("input", "control.csv"), ("state", "trajectory.csv")):
        saved = pd.read_csv(tmp_path / "résultat" / file, index_col="t", float_precision="round_trip")
        assert list(saved) == list(frame[part])
        assert_array_equal(saved, frame[part])
    assert json.loads((tmp_path / "résultat/result.json").read_text())["energy"] == swing_up.energy


def test_paths_start_at_the_current_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(EXAMPLES)
    result = gramsteer.solve({"name": "network", "weights": "regions.csv"}, 0, 0.1, 1, out=tmp_path)
    assert "thalamus" in result.states and (tmp_path / "report.html").is_file()


def test_a_notebook_gets_the_report_in_a_frame(swing_up):
    shown = re.fullmatch('<iframe sandbox [^>]*srcdoc="([^"<>]*)"></iframe>', swing_up._repr_html_())
    assert html.unescape(shown[1]) == swing_up.report() and "<svg" in swing_up.report()


def test_a_warning_points_at_the_call(tmp_path):
    cart().save(tmp_path)
    with pytest.warns(gramsteer.GramsteerWarning, match="stretched") as caught:
        result = gramsteer.solve(CART, 0, [1, 0], 2, guess=tmp_path / "control.csv")
    assert [warning.filename for warning in caught] == [__file__]
    assert result.warnings == [str(caught[0].message)]


def test_a_second_solve_owes_nothing_to_the_first():
    first, second = (gramsteer.solve_file(EXAMPLES / "crane.yaml") for _ in range(2))
    assert first.history == second.history and first.cost == second.cost


def test_problems_that_differ_in_an_array_or_in_their_order_are_told_apart():
    system = {"inputs": ["u", "w"], "equations": {"x": "v", "v": "u", "y": "w"}}
    assert [cart(system=system, target=np.array([x, 0, 0])).energy for x in (1, 2, 1)] == pytest.approx([6, 24, 6])
    swapped = {"inputs": ["u"], "equations": {"v": "u", "x": "v"}}
    assert [cart().energy, cart(system=swapped).energy] == pytest.approx([6, 2])
