import json
from datetime import date

import pytest

from reportgen.inputs.scenario.tables.crop import CropTable
from reportgen.simulation.agronomy.crops import CROP_ALIASES, CROPS
from tests.messages import translations
from tests.support import small, write

FIGURES = {"kc": [1, 1, 1], "stages": [5, 5, 5, 6], "root_depth": "20 cm", "allowed_depletion": "50 %"}
THREE_WEEKS = {"until": date(2027, 6, 27)}


def season(crop, **changes):
    soil = {"texture": "loam", "available_water": "100 mm/m"}
    weather = {"eto": ["5 mm/day"] * 12, "rain": "none"}
    return small(crop=crop, soil=soil, weather=weather, **changes)


def crop_of(**keys):
    return CropTable.model_validate(keys, context=[]).crop


def test_every_crop_is_found_by_its_other_names_and_by_its_spanish_one():
    spanish = translations("es")
    assert [crop_of(name=spanish[name]) for name in CROPS] == list(CROPS.values())
    assert {alias: crop_of(name=alias).name for alias in CROP_ALIASES} == CROP_ALIASES
    assert crop_of(name=" CANA de azucar").name == "sugarcane"


def test_a_name_that_is_not_listed_gets_suggestions_and_is_told_what_to_give(refusal):
    message = refusal(season({"name": "garlik", "kc": [1, 1, 1]}))
    assert "crop.name" in message and 'Did you mean "garlic"' in message
    assert "give stages, root_depth, allowed_depletion;" in message
    assert 'Did you mean "barley"' in refusal(season({"name": "teff", "like": "barly"}))
    assert "is empty" in refusal(season({"name": " ", **FIGURES}))


def test_like_lends_the_figures_that_are_not_given():
    crop = crop_of(name="sainfoin", like="lucerne", height="90 cm", perennial=False)
    assert (crop.name, crop.kc, crop.ky, crop.height) == ("sainfoin", (0.4, 1.2, 1.15), 1.1, 0.9)
    assert crop.initial_root_depth == 0.2 and crop.bare


def test_a_new_name_does_not_inherit_the_like_of_its_base(run, tmp_path):
    write(tmp_path, {"_base.toml": season({"name": "teff", "like": "pasture", **THREE_WEEKS})})
    result = run('extends = "_base.toml"\n[crop]\nname = "potato"')
    assert result["season"]["totals"]["yield_loss"] is not None  # pasture has no Ky


def test_borrowed_stages_are_noted_unless_they_are_given(run):
    garlic = {"name": "garlic", **THREE_WEEKS}
    assert "those of another: onion" in " ".join(run(season(garlic))["notes"])
    assert "onion" not in " ".join(run(season(garlic | {"stages": [5, 5, 5, 6]}))["notes"])


def test_a_crop_longer_than_any_season_gets_its_first_400_days(run):
    result = run(season({"name": "pineapple"}))
    assert len(result["season"]["days"]) == 400
    assert "790 days, and the season covers only the first 400" in " ".join(result["notes"])


@pytest.mark.parametrize("name", ["Work", "<b>{teff}"])
def test_a_users_own_name_is_neither_translated_nor_formatted(build, site, name):
    build({"a.toml": season({"name": name, "ky": 1.2, **FIGURES}), "_site.toml": 'language = "es"'})
    page = (site / "a" / "index.html").read_text(encoding="utf-8")
    assert f"Cultivo: {name.replace('<b>', '&lt;b&gt;')}." in page
    assert "Rendimiento perdido" in page and "que es 1,2." in page
    assert json.loads((site / "a" / "result.json").read_text(encoding="utf-8"))["season"]["crop"] == name


def test_the_yield_lost_is_ky_times_the_share_not_met_and_at_most_all(run):
    def totals(**keys):
        weak = {"sprinkler": {"flow": "0.5 L/min"}, "water": {"min_depth": "1 mm"}}
        return run(season({"name": "teff", **FIGURES, **keys}, **weak))["season"]["totals"]

    short = totals(ky=0.9)
    assert short["unmet_mm"] > 21 * 5 / 3
    assert short["yield_loss"] == pytest.approx(0.9 * short["unmet_mm"] / (21 * 5), rel=1e-3)
    assert totals(ky=3)["yield_loss"] == 1
    assert totals()["yield_loss"] is None
