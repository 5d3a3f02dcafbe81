"""The package declares all that it imports, and imports all that it declares."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support import ROOT

READ_AS_DATA = {"plotly", "tzdata"}


def imported_modules():
    for file in (ROOT / "reportgen").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module.partition(".")[0]


def test_the_dependencies_are_exactly_what_is_used():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = {canonicalize_name(Requirement(line).name) for line in project["dependencies"]}
    libraries = set(imported_modules()) - sys.stdlib_module_names - {"reportgen"}
    distributions = packages_distributions()
    used = {canonicalize_name(distributions[module][0]) for module in libraries}
    assert declared == used | READ_AS_DATA
