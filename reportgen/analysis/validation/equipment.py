"""Throw, flow and friction against makers' tables and a textbook's example."""

from reportgen.analysis.validation.published import Case, Check, inches, published
from reportgen.common.constants import FOOT, GALLON, INCH, MINUTE, PSI
from reportgen.common.messages import Amount
from reportgen.model.pipes import Lateral, Pipe
from reportgen.model.supply import Supply
from reportgen.simulation.distribution.throw import IMPACT
from reportgen.simulation.hydraulics.catalogue import built_in
from reportgen.simulation.hydraulics.network import Node, solve_tree
from reportgen.simulation.hydraulics.nozzles import orifice

_USUAL_CD = 0.97  # the default of discharge_coefficient


def throw_check(*, fitted: bool) -> Check:
    """Return the default throw against the catalogue: the heads that it was fitted to, or else the others."""
    models = [model for model in built_in().values() if model.name.startswith("impact-") == fitted]
    cases = [
        Case((model.name, Amount(pressure, "pressure")), throw, IMPACT(model.nozzle, pressure))
        for model in models
        for pressure, throw in zip(model.throw.pressures, model.throw.values, strict=True)
        if model.nozzle
    ]
    return Check(tuple(cases), "; ".join(dict.fromkeys(model.source for model in models)), fitted)


def flow_check() -> Check:
    """Return a plain nozzle's flow against a table of capacities."""
    table = published("flow")
    cases = [
        Case(
            (f"{nozzle} in", Amount(psi * PSI, "pressure")),
            gpm * GALLON / MINUTE,
            orifice(inches(nozzle), _USUAL_CD).at(psi * PSI),
        )
        for nozzle, flows in table["gpm"].items()
        for psi, gpm in zip(table["psi"], flows, strict=True)
    ]
    return Check(tuple(cases), table["source"])


def friction_check() -> Check:
    """Return the pressure at a lateral's far end, on three slopes, from the textbook's at its inlet."""
    table = published("friction")
    length = table["length_ft"] * FOOT
    heads = table["heads"]
    outlets = tuple(length * (number + 1) / heads for number in range(heads))
    pipe = Pipe(table["diameter_in"] * INCH)
    lateral = Lateral.of_one_size(length, pipe, outlets, riser_height=0.0)
    nozzle = built_in()[f"impact-{table['nozzle_in']}"].discharge
    cases = []
    for row in table["ends"]:
        nodes = [
            Node(head - 1, outlets[0], pipe, 0, row["rise"] * at, nozzle) for head, at in enumerate(outlets)
        ]
        solved = solve_tree(Supply(row["inlet_psi"] * PSI), lateral, tuple(nodes))
        setting = (Amount(row["rise"], "share"), Amount(row["inlet_psi"] * PSI, "pressure"))
        cases.append(Case(setting, row["far_psi"] * PSI, float(solved.nozzle_pressures[-1])))
    return Check(tuple(cases), table["source"])
