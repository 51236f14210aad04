"""Prepared problems, against the closed form of a cart: from rest to rest over d in time T, the energy is 6m²d²/T³."""

import gc
import math
import os
import pickle
import signal
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import PENDULUM, graph, network

import gramsteer
from gramsteer import _process
from gramsteer._wire import Message

HEAVY_CART = {"inputs": ["u"], "parameters": {"mass": 1, "far": 1}, "equations": {"x": "v", "v": "u/mass"}}


def cart(**keywords):
    return gramsteer.prepare(**{"system": HEAVY_CART, "start": 0, "target": ["far", 0], "time": 1, **keywords})


def end_java():
    java = _process.current()
    os.kill(java.pid, signal.SIGKILL)
    while java.alive:
        time.sleep(0.01)


def test_a_change_stays_until_it_is_changed_again():
    solver = cart()
    assert (solver.states, solver.inputs) == (["x", "v"], ["u"])
    assert solver.solve().energy == pytest.approx(6)
    assert solver.solve(parameters={"mass": 2}).energy == pytest.approx(24)
    assert solver.solve(start=np.array([-1.0, 0])).energy == pytest.approx(96)
    assert solver.solve(time=2).energy == pytest.approx(12)
    assert solver.solve(parameters={"far": 3}).energy == pytest.approx(48)
    assert solver.solve(target={"x": "2*far + 1", "others": 0}, time=[1, 5]).energy == pytest.approx(24)
    assert solver.solve(parameters={"mass": 1}).energy == pytest.approx(6)


def test_what_depends_on_the_final_time_follows_it():
    solver = cart(target=["tf", 0])
    assert solver.solve(time=2).energy == pytest.approx(3)
    assert solver.solve(start=[-2, 0]).energy == pytest.approx(12)
    weighted = cart(cost={"input": "tf"})
    assert weighted.solve(time=2).cost == pytest.approx(1.5)


@pytest.mark.parametrize(
    "change, message",
    [
        ({"parameters": {"mas": 2}}, "did you mean 'mass'"),
        ({"parameters": {"mass": math.nan}}, "mass"),
        ({"parameters": [2]}, "^parameters: a dict"),
        ({"start": [0, 0, 0]}, "^start: there are 3 components"),
        ({"start": np.array([0, math.nan])}, r"^start\[2\]"),
        ({"start": lambda: 0}, "^start: a value of type function"),
        ({"target": [1, "free"]}, "^target: .*keeps its free components"),
        ({"time": -1}, "^time"),
        ({"shift": -1}, "^shift"),
        ({"shift": 2}, "shift"),
    ],
)
def test_a_refused_change_does_not_stay(change, message):
    solver = cart()
    with pytest.raises(gramsteer.BadInput, match=message):
        solver.solve(**{"parameters": {"mass": 5}, "start": [-4, 0], **change})
    assert solver.solve().energy == pytest.approx(6)


def test_a_file_is_read_once(tmp_path):
    (tmp_path / "to.csv").write_text("1\n0\n")
    file = tmp_path / "cart.yaml"
    system = "{inputs: [u], parameters: {mass: 1}, equations: {x: v, v: u/mass}}"
    file.write_text(f"system: {system}\nfrom: 0\nto: to.csv\ntime: 1\n")
    solver = gramsteer.prepare_file(file)
    file.unlink()
    (tmp_path / "to.csv").write_text("7\n0\n")
    assert solver.solve(parameters={"mass": 2}).energy == pytest.approx(24)
    with pytest.raises(gramsteer.BadInput, match="^start: there are 3"):
        solver.solve(start=[1, 2, 3])


def test_arrays_are_copied_and_may_change_again():
    system, random = network(graph(40)), np.random.default_rng(0)
    solver = gramsteer.prepare(system, start=0, target=1, time=1)
    for start in random.normal(size=(2, 40)):
        expected = gramsteer.solve(system, start, 1, 1).energy
        assert solver.solve(start=start).energy == pytest.approx(expected)
        start[:] = 0
        assert pickle.loads(pickle.dumps(solver)).solve().energy == pytest.approx(expected)


def test_results_stay_valid_and_values_that_come_with_them_are_exact(tmp_path):
    solver, results = cart(), []
    for distance in (1, 2, 3):
        results.append(solver.solve(target=[distance, 0]))
        assert_array_equal(results[-1].control(0.25), results[-1].control([0.25])[0])
        assert_allclose(results[-1].trajectory(0.5), [distance / 2, 1.5 * distance])
    assert len(results[-1]._brought) == 2
    for distance, result in enumerate(results, 1):
        assert_allclose(result.u[:, 0], distance * (6 - 12 * result.times), atol=1e-6)
        assert result.converged and result.fields["energy"] == result.energy
    results[0].save(tmp_path)
    assert (tmp_path / "report.html").exists()
    with pytest.raises(gramsteer.BadInput, match="not within the horizon"):
        results[0].control(1.5)
    with pytest.raises(AttributeError):
        results[0].enrgy


def test_it_goes_on_after_a_miss():
    solver = cart(limits=[-7, 7])
    solver.solve()
    with pytest.raises(gramsteer.NotReached) as miss:
        solver.solve(target=[5, 0])
    assert miss.value.result.cause and miss.value.result.status == "not-reached"
    assert solver.solve(target=[0.5, 0]).energy == pytest.approx(1.5)


def test_a_change_does_not_stay_if_ctrl_c_comes_after_java_has_made_it(monkeypatch):
    solver, call = cart(), _process.JavaProcess.call

    def interrupted(*arguments):
        call(*arguments)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(_process.JavaProcess, "call", interrupted)
        solver.solve(target=[2, 0])
    assert solver.solve().energy == pytest.approx(6)


def test_it_works_after_ctrl_c_within_a_search():
    def interrupt(line):
        raise KeyboardInterrupt

    solver = gramsteer.prepare(PENDULUM, start=0, target=["pi", 0], time=6, starts=10_000, progress=interrupt)
    with pytest.raises(KeyboardInterrupt):
        solver.solve(time=20)
    assert solver._held.java.alive and not solver._changes.encoded([])[0]["keys"]


def test_a_new_process_goes_on_from_the_last_good_answer():
    """A guess chooses the dearer way round an obstacle, and only the answer remembers that."""
    plane = {"inputs": ["a", "b"], "parameters": {"r": 0.2}, "equations": {"x": "a", "y": "b"}}
    keys = dict(start=[-1, 0], target=[1, 0], time=1, constraints=["x^2 + (y - 0.1)^2 >= r^2"])
    solver = gramsteer.prepare(plane, **keys, guess={"t": [0.5], "x": [0], "y": [0.35]}, warm=True)
    solver.solve()
    before = solver.solve(parameters={"r": 0.3})
    solver._command._guess = None
    end_java()
    after = solver.solve()
    assert after.cost == pytest.approx(before.cost, rel=1e-5)
    for result in (after, before):
        assert_allclose(result.trajectory(0.5), [0, 0.4], atol=1e-4)


def test_threads_have_their_own_problems_or_take_turns():
    shared = cart()

    def work(mass):
        own = cart()
        own.solve(parameters={"mass": mass})
        return [own.solve(target=[2, 0]).energy / 4, shared.solve(parameters={"mass": mass}).energy]

    with ThreadPoolExecutor(4) as pool:
        assert_allclose(list(pool.map(work, range(1, 9))), [[6 * mass**2] * 2 for mass in range(1, 9)], rtol=1e-6)


def test_java_forgets_what_python_has_dropped():
    solver, java = cart(), _process.current()
    first = solver.solve()._held.number
    solver.solve()
    with pytest.raises(gramsteer.JavaError, match="result was released"):
        java.call(Message({"ask": "summary", "result": first}), print)
    request = Message({"ask": "step", "problem": solver._held.number, "after": 0, "curves": []}, [bytes(8)])
    del solver
    with pytest.raises(gramsteer.JavaError, match="problem was released"):
        java.call(request, print)


def test_a_loop_does_not_make_python_grow():
    solver = cart()

    def held_after(steps):
        for step in range(steps):
            solver.solve(start=[step / 1000, 0], parameters={"mass": 1}).control(step / 1000)
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        before = held_after(20)
        assert held_after(100) - before < 10_000
    finally:
        tracemalloc.stop()
