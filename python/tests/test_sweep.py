import numpy as np
import pytest

import gramsteer

CART = {"inputs": ["u"], "parameters": {"mass": 1, "trip": 1}, "equations": {"x": "u/mass"}}


def test_the_arrays_have_an_axis_for_each_parameter(tmp_path):
    masses = np.array([1.0, 4, 2])
    vary = {"mass": masses, "trip": {"from": 1, "to": 2, "count": 2}}
    sweep = gramsteer.batch(CART, start=0, target=1, time="trip", vary=vary)

    assert isinstance(sweep, gramsteer.ParameterSweepResult)
    assert sweep.names == ["mass", "trip"] and sweep.inputs == ["u"] and sweep.reached == 6
    np.testing.assert_array_equal(sweep.parameters["mass"], masses)
    np.testing.assert_allclose(sweep.cost, np.outer(masses**2 / 2, [1, 0.5]), rtol=1e-6)
    np.testing.assert_allclose(sweep.input_energy[..., 0], sweep.energy)
    np.testing.assert_array_equal(sweep.end_time, [[1, 2]] * 3)
    assert sweep.to_frame().loc[(4, 2), "cost"] == pytest.approx(4)
    sweep.save(tmp_path)
    assert gramsteer.batch(CART, start=0, target=1, time="trip", vary=vary, out=tmp_path).resumed == 6


def test_one_transfer_over_a_stack_of_networks(tmp_path):
    strengths = np.array([0.25, 0.5, 2])
    np.save(tmp_path / "nulls.npy", strengths[:, None, None] * np.array([[0.0, 1], [1, 0]]))
    weights = {"file": tmp_path / "nulls.npy", "variable": "(*,:,:)"}
    nulls = gramsteer.batch({"name": "network", "weights": weights, "activation": "x"}, start=0, target=1, time=1)

    rate = strengths - 1
    np.testing.assert_allclose(nulls.energy, 2 * rate / np.expm1(2 * rate), rtol=1e-6)
    assert list(nulls.to_frame().index) == ["1", "2", "3"]
    assert nulls.input_energy.shape == (3, 2)


def test_an_unknown_parameter_gets_a_suggestion():
    with pytest.raises(gramsteer.BadInput, match="vary.mas: .*did you mean 'mass'"):
        gramsteer.batch(CART, start=0, target=1, time=1, vary={"mas": range(1, 4)})
