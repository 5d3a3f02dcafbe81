import pytest

from reportgen.inputs.scenario.pipe_names import trade_size
from reportgen.simulation.hydraulics.pipe_sizes import trade_sizes
from tests.support import small


@pytest.mark.parametrize(
    ("names", "millimetres"),
    [
        (["50 mm PE100 PN10", "PE 100 PN 10 50 mm", "50 mm poly", "50mm HDPE pn10", "50 mm polietileno"], 44),
        (["63 mm PE100 PN12.5", "PEAD PN 12,5 63 mm"], 53.6),
        (["1.5 in HDPE DR 11", 'HDPE SDR-11 1 1/2"', "1.5 in poly"], 1.554 * 25.4),
        (["2 in HDPE DR 13.5", "DR13.5 2 in poly"], 2.023 * 25.4),
        (["25 mm poly", "25 mm PE"], 20),
        (["1 in poly", "1 in HDPE"], 24),
    ],
)
def test_polyethylene_as_people_name_it(run, names, millimetres):
    assert [trade_size(name).diameter * 1000 for name in names] == pytest.approx([millimetres] * len(names))
    by_bore = run(small(lateral={"diameter": f"{millimetres} mm", "hazen_williams_c": 150}))
    by_name = run(small(lateral={"diameter": None, "pipe": names[0]}))
    assert by_name["pump"] == pytest.approx(by_bore["pump"])


def test_every_pipe_answers_to_its_own_name():
    assert all(trade_size(name) is size for name, size in trade_sizes().items())


def test_a_pressure_number_is_a_rating_in_bar():
    assert trade_size("90 mm PE100 PN12.5").rating == 1250e3
