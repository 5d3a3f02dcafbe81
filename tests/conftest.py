import itertools
import os

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

import reportgen
from reportgen.building.results import load_file, plain_report
from reportgen.publish.exports.result_json import result_json
from tests.support import ROOT, command, write

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")

SLOW_TESTS = {
    "test_a_leap_day_neither_doubles_nor_drops_rain",
    "test_a_scenario_chooses_its_profile",
    "test_clutter_gives_the_clean_result_or_a_refusal",
    "test_ground_out_of_reach_is_named_with_a_hose_that_does_reach",
    "test_the_schemas_take_the_examples_and_refuse_a_misspelt_key",
}


def pytest_collection_modifyitems(items):
    for item in items:
        if "example_site" in item.fixturenames or item.originalname in SLOW_TESTS:
            item.add_marker("slow")


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory):
    """One folder for all of a run's workers."""
    base = tmp_path_factory.getbasetemp()
    return base.parent if "PYTEST_XDIST_WORKER" in os.environ else base


@pytest.fixture(scope="session", autouse=True)
def _own_cache(shared_folder):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("REPORTGEN_CACHE", str(shared_folder / "cache"))
        patch.delenv("REPORTGEN_DEBUG", raising=False)
        yield


@pytest.fixture(scope="session")
def example_site(shared_folder):
    site = shared_folder / "example-site"
    with FileLock(shared_folder / "example-site.lock"):
        if not site.exists():
            reportgen.build(ROOT / "scenarios", out=site)
    return site


@pytest.fixture
def run(tmp_path):
    """From a scenario's text to its result.json. Remedies take long to find, so they must be asked for."""
    numbers = itertools.count()

    def result(text, remedies=False):
        name = f"case-{next(numbers)}.toml"
        file = write(tmp_path, {name: text}) / name
        if remedies:
            return reportgen.run(file)
        source, locale = load_file(file)
        return result_json(plain_report(source, use_cache=False), locale)

    return result


@pytest.fixture
def refusal(run):
    def message(text):
        with pytest.raises(reportgen.InputError) as caught:
            run(text)
        return str(caught.value)

    return message


@pytest.fixture
def source(tmp_path):
    return tmp_path / "project" / "scenarios"


@pytest.fixture
def site(tmp_path):
    return tmp_path / "project" / "site"


@pytest.fixture
def build(source, site):
    """Writes these files among the sources, and builds them."""

    def finished(files, *flags, status=0):
        done = command("build", write(source, files), "--out", site, "--jobs", 1, *flags)
        assert done.status == status, done.err
        return done

    return finished
