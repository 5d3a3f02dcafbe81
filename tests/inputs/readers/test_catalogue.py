import pytest

from reportgen.inputs.readers.catalogue import read_catalogue


@pytest.mark.parametrize(
    "text",
    [
        "model,nozzle (in),pressure (psi),flow (gpm),radius (ft),source\nA,5/32,50,5,45,Sheet 2\n",
        'Model,Nozzle,Pressure,Flow,Wetted diameter,Source\nA,"5/32""",50 psi,5 gpm,90 ft,Sheet 2\n',
        "Sprinklers\n\nsource;model;nozzle_mm;pressure_bar;q_m3h;radius_m\n"
        "Sheet 2;A;3,969;3,4474;1,1356;13,716\n",
        "model,nozzle,head,flow,throw,source\n,mm,m,L/s,m,\nA,3.969,35.153,0.31545,13.716,Sheet 2\n",
    ],
)
def test_one_sprinkler_in_four_spellings(saved, text):
    (row,) = read_catalogue(saved(text)).rows
    assert (row.model, row.source) == ("A", "Sheet 2")
    measures = (row.nozzle, row.pressure, row.flow, row.radius)
    assert measures == pytest.approx((0.003969, 344_738, 3.1545e-4, 13.716), rel=1e-4)


def test_blank_model_continues_and_a_nozzle_may_be_a_name(saved):
    rows = read_catalogue(
        saved("model,nozzle,pressure kPa,flow L/min,radius m\nA,#10,300,9,11\n,red,350,10,12\n")
    ).rows
    assert [(row.model, row.nozzle, row.radius) for row in rows] == [("A", None, 11), ("A", None, 12)]


def test_all_faults_come_together(saved, faults_of):
    text = "model,pressure (kPa),flow,radius (m)\nA,3.5,9,11\nA,300,9,\nA,300,9,far\n"
    faults = faults_of(read_catalogue, saved(text))
    assert [fault.line for fault in faults] == [None, 2, 3, 4]
    assert "flow needs a unit" in faults[0].text
    assert "radius" in faults_of(read_catalogue, saved("model,pressure,flow\nA,1,2\n"))[0].text


def test_a_column_that_is_not_read_is_named(saved):
    text = "model,pressure (kPa),pressure (psi),flow (L/min),radius (m),stream height\nA,300,44,9,11,2.1\n"
    (note,) = read_catalogue(saved(text)).notes
    assert note.values["names"] == '"pressure (psi)", "stream height"'
