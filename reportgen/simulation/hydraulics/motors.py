"""The standard size of motor that a pump's duty needs."""

from typing import NamedTuple

from reportgen.common.constants import HORSEPOWER

MOTOR_EFFICIENCY = 0.88  # that of the Nebraska Pumping Plant Performance Criteria

# NEMA's sizes are those of 10 CFR 431.25 from 1 hp, and IEC's those of IEC 60072 (second-hand).
_NEMA_HP = (
    0.25,
    1 / 3,
    0.5,
    0.75,
    1,
    1.5,
    2,
    3,
    5,
    7.5,
    10,
    15,
    20,
    25,
    30,
    40,
    50,
    60,
    75,
    100,
    125,
    150,
    200,
)
_IEC_KW = (
    0.37,
    0.55,
    0.75,
    1.1,
    1.5,
    2.2,
    3,
    4,
    5.5,
    7.5,
    11,
    15,
    18.5,
    22,
    30,
    37,
    45,
    55,
    75,
    90,
    110,
    132,
    160,
)


class Motor(NamedTuple):
    """What drives a pump. Powers are in W."""

    pump_efficiency: float  # from the shaft to the water
    shaft_power: float
    margin: float  # the least rating over the shaft power
    rating: float | None  # None if no standard size is enough


def _margin(rating: float) -> float:
    """Return the margin for a motor of this rating (W), by API practice (Elsey, Pumps and Systems, 2017)."""
    if rating <= 25 * HORSEPOWER:
        return 1.25
    if rating <= 75 * HORSEPOWER:
        return 1.15
    return 1.10


def motor_for(water_power: float, plant_efficiency: float, *, nema: bool) -> Motor:
    """Return the smallest NEMA or IEC motor for a pump that gives the water this power (W).

    `plant_efficiency` is from the meter to the water, so it holds the motor's own losses too.
    """
    pump_efficiency = min(plant_efficiency / MOTOR_EFFICIENCY, 1.0)
    shaft_power = water_power / pump_efficiency
    ratings = [size * 1e3 for size in _IEC_KW]
    if nema:
        ratings = [size * HORSEPOWER for size in _NEMA_HP]
    for rating in ratings:
        if rating >= shaft_power * _margin(rating):
            return Motor(pump_efficiency, shaft_power, _margin(rating), rating)
    return Motor(pump_efficiency, shaft_power, _margin(ratings[-1]), None)
