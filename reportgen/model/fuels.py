"""The work that a pumping plant gets from each fuel."""

from reportgen.common.constants import FOOT, GALLON, HORSEPOWER, HOUR, KILOWATT_HOUR

_HORSEPOWER_HOURS_A_GALLON = HORSEPOWER * HOUR / GALLON

# J given to the water by a m³ of fuel, in a plant that meets the Nebraska Pumping Plant Performance Criteria
# (Dorn et al. 1981, second-hand), which are stated in water horsepower-hours a US gallon, or 1000 ft³ of gas.
WORK_FROM_FUEL = {
    "diesel": 12.5 * _HORSEPOWER_HOURS_A_GALLON,
    "petrol": 8.66 * _HORSEPOWER_HOURS_A_GALLON,
    "propane": 6.89 * _HORSEPOWER_HOURS_A_GALLON,
    "natural gas": 61.7 * HORSEPOWER * HOUR / (1000 * FOOT**3),
}
# J given to the water by a joule at the meter, by the same criteria.
WORK_FROM_ELECTRICITY = 0.885 * HORSEPOWER * HOUR / KILOWATT_HOUR
