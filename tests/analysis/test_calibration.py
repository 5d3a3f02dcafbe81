"""Fitting the sprinkler to catch cans that were made from a known pattern."""

import numpy as np
import pytest

from tests.support import small, write

FOOT, THROW = 0.3048, 45.0
SHAPES = {  # depth against the share of the throw; none is a built-in pattern
    "doughnut": lambda r: 0.35 * (1 - r) + np.exp(-(((r - 0.72) / 0.14) ** 2)) * (1 - r**8),
    "spike and shelf": lambda r: 2 * np.exp(-9 * r) + 0.6 * (1 - r**4),
    "trapezium": lambda r: np.minimum(1, (1 - r) / 0.45),
    "bell": lambda r: np.cos(r * np.pi / 2) ** 2,
}


def depth(shape, x, y, heads):
    away = [np.hypot(x - east, y - north) / THROW for east, north in heads]
    return sum(np.where(r < 1, SHAPES[shape](np.minimum(r, 1)), 0) for r in away)


def true_du(shape, between):
    x, y = np.meshgrid((np.arange(60) + 0.5) / 60 * between, np.arange(0.5, 40))
    depths = np.sort(
        depth(shape, x, y, [(between * i, 40 * j) for i in range(-1, 3) for j in range(-1, 3)]), axis=None
    )
    return depths[: depths.size // 4].mean() / depths.mean()


def lateral_test(shape, step=5, reach=55, heads=range(-80, 121, 40), drift=0):
    across, along = np.arange(-reach + step / 2, reach, step), np.arange(step / 2, 40, step)
    catches = depth(shape, across - drift, along[:, None], [(0, y) for y in heads])
    catches *= 1 + 0.1 * np.random.default_rng(0).standard_normal(catches.shape)
    rows = [["y (ft)", *across], *([y, *row.round(3)] for y, row in zip(along, 10 * catches, strict=True))]
    return "\n".join(",".join(map(str, row)) for row in rows)


@pytest.fixture
def tested(run, tmp_path):
    def result(cans, between=50, lateral=None, **keys):
        """One rectangle between four heads, in the middle of a block of laterals."""
        write(tmp_path, {"cans.csv": cans})
        places = [
            {"x": f"{between * i} ft", "y": "20 ft", "angle": "90 deg", "run_time": "1 h"}
            for i in range(-1, 3)
        ]
        return run(
            small(
                field={"length": f"{between} ft", "width": "40 ft"},
                lateral=lateral or {"length": "280 ft", "sprinklers": 8},
                sprinkler={"nozzle": "5/32 in", "radius": None},
                layout={"positions": places},
                field_test={"file": "cans.csv", "unit": "mm", "calibrate": True} | keys,
            )
        )

    return result


@pytest.mark.parametrize("shape", SHAPES)
def test_the_du_at_another_spacing_is_recovered_within_4_points(tested, shape):
    result = tested(lateral_test(shape), between=60, lateral_spacing="50 ft")
    assert result["metrics"]["du"] == pytest.approx(true_du(shape, 60), abs=0.04)
    assert result["field_test"]["calibrated"] and not result["pattern_is_estimate"]
    assert result["field_test"]["fitted"]["throw_m"] == pytest.approx(THROW * FOOT, rel=0.1)


@pytest.mark.parametrize("at_the_test", [200, 550, None])
def test_the_fitted_throw_follows_each_head_s_pressure_from_that_of_the_test(tested, at_the_test):
    keys = {"pressure": f"{at_the_test} kPa"} if at_the_test else {}
    result = tested(lateral_test("trapezium"), **keys)
    at_the_heads = 420 - 9.81  # kPa, on risers of 1 m and a pipe that loses under 1 kPa
    # An impact head's throw goes as the pressure to the power of 0.194.
    growth = (at_the_heads / (at_the_test or at_the_heads)) ** 0.194
    fitted = result["field_test"]["fitted"]["throw_m"]
    assert fitted == pytest.approx(THROW * FOOT, rel=0.1)
    assert result["patterns"][0]["radius_m"][-1] == pytest.approx(fitted * growth, rel=0.005)


def test_without_calibrate_the_cans_are_only_compared(tested):
    result = tested(lateral_test("doughnut"), calibrate=False)
    assert len(result["patterns"][0]["radius_m"]) == 2 and result["pattern_is_estimate"]
    measured, estimated = result["field_test"]["measured"], result["field_test"]["estimated"]["by_spacing"]
    assert [one["spacing_m"] for one in measured] == [one["spacing_m"] for one in estimated]
    at_50 = next(one for one in measured if one["spacing_m"] == pytest.approx(50 * FOOT))
    assert at_50["du"] == pytest.approx(true_du("doughnut", 50), abs=0.05)


def test_a_short_laterals_ends_are_allowed_for(tested):
    result = tested(lateral_test("trapezium", heads=(0, 40)), lateral={"length": "40 ft", "sprinklers": 2})
    pattern = result["patterns"][0]
    at = np.interp(np.array([0.2, 0.5, 0.8]) * THROW * FOOT, pattern["radius_m"], pattern["share_per_m2"])
    assert at / at[0] == pytest.approx([1, 1, 0.2 / 0.45], abs=0.12)


def test_one_radial_leg_can_be_fitted(tested):
    radii = np.arange(2.5, 55, 5)
    rows = [f"{r},{10 * depth('bell', r, 0, [(0, 0)]):.2f}" for r in radii]
    result = tested("\n".join(["radius (ft),depth (mm)", *rows]))
    assert result["metrics"]["du"] == pytest.approx(true_du("bell", 50), abs=0.02)


def test_a_breeze_during_the_test_is_left_out_and_said(tested):
    result = tested(lateral_test("trapezium", drift=4))
    assert result["metrics"]["du"] == pytest.approx(true_du("trapezium", 50), abs=0.04)
    assert "1.2 m to one side" in " ".join(result["warnings"])


@pytest.mark.parametrize(
    ("cans", "keys", "cause"),
    [
        (lateral_test("trapezium", reach=25), {"layout": "lateral"}, "outermost cans were still wet"),
        (lateral_test("bell", step=25, reach=50), {"layout": "lateral"}, "12 wet cans or more"),
        (lateral_test("bell", reach=70, drift=20), {}, "Test again in calm air"),
        (lateral_test("doughnut"), {"distance_unit": "m"}, "No pattern of this sprinkler"),
        (
            "depth (mm)\n" + "\n".join(map(str, range(10, 34))),
            {},
            "one lateral or one sprinkler running alone",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 45 else "",
)
def test_a_test_that_cannot_support_a_fit_says_why_and_changes_nothing(tested, cans, keys, cause):
    result = tested(cans, **keys)
    assert "cannot support a fit" in result["warnings"][0] and cause in result["warnings"][0]
    assert result["metrics"] == tested(cans, calibrate=False, **keys)["metrics"]
