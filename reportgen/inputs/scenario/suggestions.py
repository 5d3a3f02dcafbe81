"""What to tell someone who has written a key that does not exist."""

from collections.abc import Sequence
from difflib import get_close_matches

from reportgen.common.errors import did_you_mean
from reportgen.inputs.scenario.values import slug

# The trade's other words for a key. Spelling alone would lead from set_time to visit_time.
_SYNONYMS = {
    "work.run_time": "set_time set_length set_duration duration irrigation_time watering_time run_hours",
    "water.every": "interval cycle cycle_time cycle_length frequency rotation return_interval",
    "water.min_depth": "depth net_depth application application_depth",
    "water.max_rate": "rate application_rate precipitation_rate",
    "supply.max_flow": "flow_rate capacity",
    "supply.pressure": "head psi",
    "lateral.sprinklers": "heads",
    "lateral.spacing": "head_spacing",
    "sprinkler.nozzle": "orifice nozzle_diameter",
    "sprinkler.radius": "range wetted_radius throw_radius",
    "mainline.valve_spacing": "hydrant_spacing riser_spacing move_distance",
    "work.move_time": "shift_time",
    "work.move_at": "start_time move_times",
    "crop.allowed_depletion": "mad",
    "wind.from": "direction",
}
_ALIKE = 0.6


def unknown_key(key: str, here: Sequence[str], elsewhere: Sequence[str]) -> str:
    """Return the fault's text. `elsewhere` is the keys of other tables, as "table.key" or ".key"."""
    if home := next((other for other in elsewhere if other.endswith(f".{key}")), None):
        return f"unknown key here. Did you mean to put it {_place(home)}?"
    plain = slug(key).replace("-", "_")
    meant = next((full for full, words in _SYNONYMS.items() if plain in words.split()), "")
    name = meant.partition(".")[2]
    if name in here:
        return f'unknown key. Did you mean "{name}"?'
    if meant and elsewhere:
        return f'unknown key. Did you mean "{name}", {_place(meant)}?'
    hint = did_you_mean(key, [known for known in here if not _share_only_a_word(plain, known)])
    return "unknown key." + (hint or f" Expected one of: {', '.join(here)}.")


def _place(full_key: str) -> str:
    table = full_key.partition(".")[0]
    return f"under [{table}]" if table else "at the top"


def _share_only_a_word(typed: str, key: str) -> bool:
    """Return whether two keys are alike only in a common word, as drain_time and visit_time are."""
    words = set(typed.split("_"))
    others = set(key.split("_"))
    rest = words - others
    other_rest = others - words
    if not (words & others and rest and other_rest):
        return False
    return not any(get_close_matches(word, other_rest, cutoff=_ALIKE) for word in rest)
