"""What the methods page says of each model."""

from typing import NamedTuple

from reportgen.common.messages import Message, say


class Model(NamedTuple):
    """One row of the methods page."""

    name: Message | str
    method: Message | str  # an equation or a sentence
    valid_range: Message
    sources: str  # by their numbers in `citations.SOURCES`


_ANY = say("Any")
_ESTIMATE = say("An estimate; measure a radial leg where it matters")
HYDRAULICS = [
    Model(
        "Hazen-Williams",
        "h = 10.67 L Q^1.852 / (C^1.852 D^4.871)",
        say("Reynolds number over 4000, speed under 3 m/s"),
        "2, 4",
    ),
    Model(
        "Darcy-Weisbach",
        "h = f (L/D) v²/2g; 1/√f = −2 log(ε/3.7D + 2.51/(Re √f))",
        say("Any speed; 64/Re when laminar"),
        "3",
    ),
    Model(say("Tee and entry losses"), "Δp = K ρv²/2", _ANY, "3"),
    Model(
        say("Energy balance at a junction"),
        "p₃ = p − ρgh + ρ/2 ((v₁³ − v₂³)/(v₁ − v₂) − v₃²)",
        say("Slow flow in the pipe"),
        "1",
    ),
    Model(say("Nozzle"), "q = Cd A √(2p / ρ(1 + K))", say("The sprinkler's working range"), "2, 3, 4, 5"),
    Model(
        say("Supply"),
        say(
            "A steady pressure or a pump curve. If the nozzles would draw more than it gives, the "
            "pressure falls until they do not."
        ),
        say("Up to the curve's last point"),
        "2, 5",
    ),
]
PATTERNS = [
    Model(
        say("Impact throw"),
        "R = 3.55 d^0.488 h^0.194 (d: mm; h, R: m)",
        say("Impact sprinklers of 3/32 to 9/32 in at 25 to 80 psi"),
        "9",
    ),
    Model(
        say("Empirical throw"),
        "R = 1.70 d^0.487 h^0.45 (d: mm; h, R: m)",
        say("Impact sprinklers at 200 to 500 kPa; reads long"),
        "1",
    ),
    Model(
        say("Linear-drag throw"),
        "dv/dt = g − kv; k = 1.203/s",
        say("Fitted to one sprinkler at 400 kPa"),
        "5",
    ),
    Model(say("Cone"), "3(R − r)/(πR³)", _ESTIMATE, "1, 5"),
    Model(say("Exponential"), "∝ (1 + 3e^(−0.7r)) e^(−(r/R)^20)", _ESTIMATE, "5"),
    Model(say("Elliptical"), "3√(R² − r²)/(2πR³)", _ESTIMATE, ""),
    Model(say("Flat"), "1/(πR²)", _ESTIMATE, "4"),
    Model(
        say("Measured"),
        say("A shape-preserving cubic through the catches, scaled to the nozzle's flow."),
        say("The pressure and riser of the test"),
        "3, 4",
    ),
    Model(
        say("Fitted to cans"),
        say("A smooth pattern of no set shape, averaged over the throws that explain a test of one lateral."),
        say("The pressure and riser of the test"),
        "",
    ),
    Model(
        say("Spreader nozzle"),
        say("Its share of the flow falls in the main pattern's shape, as far as its coarsest drop flies."),
        _ESTIMATE,
        "",
    ),
    Model(
        say("Part-circle"),
        say("The whole flow falls in the widest arc that keeps enough of it in the field."),
        _ESTIMATE,
        "1",
    ),
]
DROPLETS = [
    Model(
        say("Ballistic"),
        say("Drops of 0.5 to 5 mm fly with the drag of a flattened drop, calibrated to the throw."),
        say("Fall speeds checked from 2 to 5.8 mm; the drop sizes are assumed"),
        "7",
    ),
    Model(say("Break-up"), "dv/dt = g − 0.855 r²|v|v/m; λ = 5000 |v| r²", _ESTIMATE, "2"),
    Model(
        say("Two-nozzle"),
        "V(D) ∝ (D/D₀)⁵ e^(−(D/D₀)³); Cd = 24/Re + 6/(1 + √Re) + 0.4",
        say("Partly rebuilt from prose"),
        "3",
    ),
    Model(
        say("Wind"),
        say(
            "Each ring of the still-air pattern is carried by the drift of the drop that lands there, and "
            "drawn in by 3 % for each m/s across the jet."
        ),
        say("CU was checked up to 20 mph; single spots can be far out"),
        "3, 7, 10",
    ),
    Model(
        say("Evaporation and drift"),
        "(1.98 D^−0.72 + 0.22 VPD^0.63 + 0.00036 P^1.16 + 0.14 U^0.7)^4.2 %",
        say("Trimmer's fit to a chart; doubtful over 40 %"),
        "8",
    ),
]
SCHEDULING = [
    Model(
        say("Run times"),
        say(
            "The least water that gives every point its depth, by linear programming, rounded up to "
            "whole minutes."
        ),
        _ANY,
        "",
    ),
    Model(
        say("Rate in any hour"),
        say("The depth in any 60 minutes, neighbouring positions included. It is met by pulsing."),
        say("Pulses of 2 minutes or more"),
        "1, 5",
    ),
    Model(say("Rate while running"), say("The rate at any moment."), _ANY, "3, 4"),
    Model(say("Rate over the cycle"), say("A point's depth over the cycle's pumping time."), _ANY, "2"),
    Model(
        say("Walking and carrying"),
        "T = 2nt + 0.1 nd e^(0.2 l) + nd/v",
        say("One person, a lateral up to 50 m in pieces up to about 12 m"),
        "2",
    ),
    Model(
        say("Moving a hand line"),
        say("5 min at the valve, and for each 40 ft piece 140 s and the walk there and back."),
        say("One person; set by one rancher's report"),
        "",
    ),
    Model(
        say("Rolling a wheel line"),
        say("27 min to drain it and change the hose, and 1 min for each 20 ft."),
        say("One person; set by a textbook's labour for an acre"),
        "",
    ),
    Model(
        say("Towing pods"),
        say("9.5 min, and the distance at walking pace."),
        say("One person; set by one farm's report"),
        "",
    ),
    Model(
        say("Soil water"),
        "Dᵢ = Dᵢ₋₁ − P − I + Ks Kc ETo + DP",
        say("Daily, for the driest quarter under each position; no runoff or water table"),
        "6",
    ),
]
PLANNING = [
    Model(
        "auto",
        say("Many varied starts, each refined along the gradient of DU in place, angle and run time."),
        say("A good plan, not a proven best"),
        "",
    ),
    Model(
        "annealing",
        say("Simulated annealing on the squared deviation."),
        say("One orientation, equal run times"),
        "2",
    ),
    Model(
        "spsa",
        say("Simultaneous perturbation on the standard deviation."),
        say("One orientation, equal run times"),
        "4",
    ),
    Model(
        "covering",
        say("A hexagonal covering, shifted into the field and joined into pipes."),
        say("Equal run times"),
        "4",
    ),
    Model(
        "lattice",
        say("The square or triangular lattice of least variance."),
        say("One orientation, equal run times"),
        "1, 5",
    ),
    Model(
        "enumeration",
        say("Every order and flip of four segments of ten kinds."),
        say("Up to 12 sprinklers"),
        "3",
    ),
    Model(
        say("Move order"),
        say("Exact up to 12 positions; Christofides with local improvement beyond."),
        _ANY,
        "2",
    ),
]
