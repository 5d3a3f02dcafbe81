"""Which detail of a test a label names, in English or Spanish and with its words in any order."""

import re
from typing import NamedTuple

from reportgen.inputs.readers.cans.words import plain
from reportgen.inputs.readers.tables.labels import known_unit

_DIMENSIONS = ("time", "pressure", "flow", "length", "power")
_FILLERS = (
    r"an?|the|of|at|in|per|and|by|to|each|usual|normal|mean|average|avg|measured|operating|working|total"
    r"|de|del|el|la|los|las|en|al|por|y|cada|una?|habitual|medi[ao]|promedio|medid[ao]|trabajo|junto|no"
)
# Each idea, and the words for it.
_IDEAS = {
    "time": r"time|duration|length|hours|tiempo|duracion|horas?",
    "runtime": r"runtime",
    "run": r"run|running|test|operation|elapsed|prueba|ensayo|funcionamiento|operacion|evaluacion",
    "watering": r"water|watering|irrigation|agua|riego",
    "start": r"start(ed)?|began|on|inicio|inicial|comienzo|encendido",
    "stop": r"stop(ped)?|end(ed)?|finish(ed)?|off|fin|final|termino|apagado",
    "set": r"sets?|posturas?",
    "pressure": r"pressures?|presion(es)?",
    "flow": r"flows?|discharge|flowrate|caudal(es)?|gasto|descarga",
    "rate": r"rate",
    "first": r"first|1st|inlet|primer[ao]?|entrada",
    "last": r"last|far|distal|ultim[ao]",
    "sprinkler": r"sprinklers?|aspersor(es)?",
    "head": r"heads?|carga|altura",
    "nozzle": r"nozzles?|boquillas?",
    "lateral": r"laterals?|lines?|laterales|lineas?|ramal(es)?",
    "along": r"along|lo|largo",
    "can": r"cans?|cups?|collectors?|recipientes?|vasos?|latas?|botes?|pluviometros?",
    "catch": r"catch(es)?|lecturas?|recogido",
    "spacing": r"spacings?|between|separacion|espaciamiento|entre|marco",
    "distance": r"distance|distancia",
    "size": r"size|diameter|bore|opening|tamano|diametro|boca",
    "new": r"new|when|nominal|nuev[ao]",
    "model": r"model|modelo",
    "unit": r"units?|unidad(es)?",
    "deficit": r"deficit|depletion|smd|agotamiento",
    "soil": r"soil|moisture|suelo|humedad|hidrico",
    "pump": r"pump|pumping|bomba|bombeo",
    "lift": r"lift|elevacion|succion",
    "dynamic": r"dynamic|tdh|dinamica|manometrica",
    "power": r"power|potencia",
    "meter": r"meter|electric(al|ity)?|input|medidor|electrica",
    "fuel": r"fuel|combustible",
    "named-fuel": r"diesel|gasoil|petrol|gasoline|gasolina|propane|propano|natural|gas",
    "use": r"used?|consumption|drawn|consumo|consumida",
    "year": r"year(ly)?|annual|season|ano|anuales|temporada",
}
_AT_NOZZLE = "sprinkler head nozzle lateral"
# A key, the ideas that its label must have, and those that it may have.
_LABELS = (
    ("run_time", "time", "run watering catch"),
    ("run_time", "runtime", "run"),
    ("run_time", "start stop", "time run watering"),
    ("start", "start", "time run watering"),
    ("stop", "stop", "time run watering"),
    ("set_time", "set", "time watering"),
    ("pressure", "pressure", f"{_AT_NOZZLE} run can along"),
    ("pressure", "pressure first last", _AT_NOZZLE),
    ("first_pressure", "pressure first", _AT_NOZZLE),
    ("first_pressure", "pressure start lateral", ""),
    ("last_pressure", "pressure last", f"{_AT_NOZZLE} stop"),
    ("last_pressure", "pressure stop lateral", ""),
    ("nozzle_flow", "flow", "sprinkler head nozzle rate run can"),
    ("nozzle_flow", "flow along", _AT_NOZZLE),
    ("nozzle_flow", "flow first last", _AT_NOZZLE),
    ("first_flow", "flow first", "sprinkler head nozzle rate"),
    ("last_flow", "flow last", "sprinkler head nozzle rate"),
    ("nozzle", "nozzle", "size new sprinkler"),
    ("model", "model", "sprinkler head"),
    ("spacings", "spacing", ""),
    ("sprinkler_spacing", "spacing sprinkler", "distance along lateral"),
    ("sprinkler_spacing", "spacing head", "distance"),
    ("lateral_spacing", "spacing lateral", "distance"),
    ("lateral_spacing", "spacing set", "distance"),
    ("can_spacing", "spacing can", "distance catch"),
    ("can_diameter", "size can", "catch"),
    ("unit", "unit catch", "can"),
    ("soil_deficit", "deficit", "soil watering"),
    ("pump_flow", "pump flow", "rate"),
    ("pump_pressure", "pump pressure", "flow"),
    ("pump_lift", "lift", "pump head watering"),
    ("pump_head", "pump head", "dynamic"),
    ("pump_head", "dynamic", "head"),
    ("pump_power", "power", "pump meter use"),
    ("fuel", "fuel", "pump"),
    ("fuel_use", "fuel use", "pump rate"),
    ("fuel_use", "named-fuel", "fuel use pump rate"),
    ("hours_a_year", "time year", "pump run watering"),
)


class Label(NamedTuple):
    """The key that a label names, and the text of any unit that it states."""

    key: str
    unit: str


def is_unit(text: str) -> bool:
    """Return whether the text is a unit that some detail could have."""
    return known_unit(text, *_DIMENSIONS) is not None


def read_label(text: str) -> Label | None:
    """Return what a label such as "Pressure at the last sprinkler (psi)" names, or None."""
    text = text.strip(" :=")
    for held in re.findall(r"[(\[]([^()\[\]]*)[)\]]", text):
        if is_unit(held) and (key := _key_of(text.replace(held + ")", ")").replace(held + "]", "]"))):
            return Label(key, held)
    *_, last_word = re.split(r"[\s_]+", text)
    if is_unit(last_word) and (key := _key_of(text.removesuffix(last_word))):
        return Label(key, last_word)
    key = _key_of(text)
    return Label(key, "") if key else None


def _key_of(name: str) -> str | None:
    ideas = set()
    for word in re.findall(r"\d*[a-z]+", plain(name)):
        if not re.fullmatch(_FILLERS, word):
            ideas.add(next((idea for idea, words in _IDEAS.items() if re.fullmatch(words, word)), word))
    for key, needed, allowed in _LABELS:
        if set(needed.split()) <= ideas <= {*needed.split(), *allowed.split()}:
            return key
    return None
