"""The wind model against a handbook's uniformities, measured throws and the cans round one head."""

import math

import numpy as np

from reportgen.analysis.validation.published import Case, Check, inches, published
from reportgen.common.constants import FOOT, MPH, PSI
from reportgen.common.geometry import rotated
from reportgen.common.messages import Amount
from reportgen.model.profile import Profile
from reportgen.simulation.distribution.droplets.jet import Jet
from reportgen.simulation.distribution.droplets.wind import in_wind
from reportgen.simulation.distribution.footprints import Footprint
from reportgen.simulation.distribution.lattices import lattice_shares
from reportgen.simulation.distribution.patterns import cone, measured
from reportgen.simulation.distribution.uniformity import christiansen_uniformity
from reportgen.simulation.hydraulics.catalogue import built_in
from reportgen.simulation.hydraulics.nozzles import jet_speed

_BEARINGS = np.radians([0, 45, 90]).tolist()  # across, aslant and along a lateral that runs east
# These two are the defaults of a scenario.
_ANGLE = math.radians(25)
_RISER = 1.0  # m
_RIM = 0.99  # the share of a direction's water that lands within its throw


def _impact_head(nozzle: str, pressure: float) -> tuple[Profile, Jet]:
    """Return the default pattern of a catalogue head at the maker's throw, and its jet."""
    throw = built_in()[f"impact-{nozzle}"].throw.at(pressure)
    return cone(throw), Jet(inches(nozzle), jet_speed(pressure), _ANGLE, _RISER)


def cu_check() -> Check:
    """Return CU by nozzle and wind, as the mean over winds across, aslant and along the lateral."""
    table = published("cu_by_wind")
    cases = []
    along, between = (feet * FOOT for feet in table["spacing_ft"])
    for nozzle, figures in table["cu"].items():
        profile, jet = _impact_head(nozzle, table["psi"] * PSI)
        for mph, cu in zip(table["mph"], figures, strict=True):
            by_bearing = []
            for bearing in _BEARINGS:
                footprint = in_wind(profile, jet, mph * MPH, bearing)
                shares = lattice_shares(footprint, along, between, "rectangular")
                by_bearing.append(christiansen_uniformity(shares))
            setting = (f"{nozzle} in", Amount(mph * MPH, "speed"))
            cases.append(Case(setting, cu / 100, float(np.mean(by_bearing))))
    return Check(tuple(cases), table["source"])


def throw_in_wind_check() -> Check:
    """Return the change of a 5/32 in head's throw for each m/s, upwind, crosswind and downwind."""
    table = published("throw_in_wind")
    profile, jet = _impact_head("5/32", 50 * PSI)
    speed = table["up_to_m_s"]
    radii = np.linspace(0, 2 * profile.reach, 800)

    def throw(footprint: Footprint, east: float, north: float) -> float:
        held = np.cumsum(footprint.share(east * radii, north * radii) * radii)
        return float(np.interp(_RIM * held[-1], held, radii))

    blown = in_wind(profile, jet, speed, 0.0)
    cases = []
    for name, heading in {"upwind": (0, 1), "crosswind": (1, 0), "downwind": (0, -1)}.items():
        change = (throw(blown, *heading) / throw(profile, *heading) - 1) / speed
        cases.append(Case((name,), table["percent_per_m_s"][name] / 100, change))
    return Check(tuple(cases), table["source"], fitted=True)


def one_head_check() -> Check:
    """Return each can round one head in a wind, predicted from that head's own cans in calm air."""
    table = published("one_head")
    calm = np.array(table["calm"]) / 1000
    radii = np.linspace(0.5, 0.5 * len(calm), len(calm))
    # The windy test's length is not stated, so it is taken to have given as much as the calm one.
    volume = Profile(np.r_[0, radii], np.r_[calm[0], calm]).held()[-1]
    jet = Jet(
        table["nozzle_mm"] / 1000,
        jet_speed(table["kpa"] * 1e3),
        math.radians(table["angle_deg"]),
        table["height_m"],
    )
    blown = in_wind(measured(radii, calm), jet, table["wind_m_s"], math.radians(table["wind_from_deg"]))
    cases = []
    for line in table["lines"]:
        out = line["first_m"] + 0.5 * np.arange(len(line["depths"]))
        on_line = np.column_stack([np.full(len(out), line["offset_m"]), out])
        cans = rotated(on_line, -math.radians(line["bearing_deg"]))
        predicted = volume * blown.share(*cans.T)
        for caught_mm, depth in zip(line["depths"], predicted, strict=True):
            cases.append(Case((), caught_mm / 1000, float(depth)))
    return Check(tuple(cases), table["source"])
