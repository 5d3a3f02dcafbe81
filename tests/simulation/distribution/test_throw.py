import math

import pytest
from scipy.integrate import solve_ivp

from reportgen.simulation.distribution.throw import EMPIRICAL, fit_linear_drag, linear_drag_throw


def test_a_millimetre_nozzle_under_a_metre_of_head_throws_the_formulas_constant():
    assert EMPIRICAL(0.001, 9806.65) == pytest.approx(1.70)


@pytest.mark.parametrize("drag", [0.0, 1e-12, 1e-7])
def test_without_drag_the_flight_is_a_parabola(drag):
    assert linear_drag_throw(20, 0.5, 0, drag) == pytest.approx(400 * math.sin(1.0) / 9.80665, rel=1e-5)


@pytest.mark.parametrize(("angle", "height", "drag"), [(0.4, 1, 1.2), (0, 2, 0.3), (-0.2, 3, 8), (1.2, 0, 2)])
def test_the_closed_form_agrees_with_integration(angle, height, drag):
    def ground(_, state):
        return state[1]

    ground.terminal, ground.direction = True, -1
    flight = solve_ivp(
        lambda _, state: [state[2], state[3], -drag * state[2], -9.80665 - drag * state[3]],
        (0, 60),
        [0, height, 25 * math.cos(angle), 25 * math.sin(angle)],
        events=ground,
        rtol=1e-9,
        atol=1e-9,
    )
    throw = flight.y_events[0][0][0]
    assert linear_drag_throw(25, angle, height, drag) == pytest.approx(throw, rel=1e-6)
    assert fit_linear_drag(throw, 25, angle, height) == pytest.approx(drag, rel=1e-5)


@pytest.mark.parametrize(("height", "drag"), [(-1, 1.2), (1, -1.2)])
def test_a_negative_height_or_drag_is_refused(height, drag):
    with pytest.raises(ValueError, match="cannot be negative"):
        linear_drag_throw(25, 0.4, height, drag)


@pytest.mark.parametrize("throw", [0, 60])
def test_a_throw_that_no_drag_gives_is_refused(throw):
    with pytest.raises(ValueError, match="out of reach"):
        fit_linear_drag(throw, 12, 0.4, 1)
