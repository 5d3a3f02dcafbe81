"""The work that a pumping plant gets from each fuel."""

from reportgen.common.constants import GALLON, HORSEPOWER, HOUR

_HORSEPOWER_HOURS_A_GALLON = HORSEPOWER * HOUR / GALLON

# J given to the water by a m³ of fuel, in a plant that meets the Nebraska Pumping Plant Performance Criteria
# (Dorn et al. 1981, second-hand), which are stated in water horsepower-hours a US gallon.
WORK_FROM_FUEL = {
    "diesel": 12.5 * _HORSEPOWER_HOURS_A_GALLON,
    "petrol": 8.66 * _HORSEPOWER_HOURS_A_GALLON,
    "propane": 6.89 * _HORSEPOWER_HOURS_A_GALLON,
}
