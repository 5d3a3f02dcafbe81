"""What every change has in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from reportgen.changes.misfits import Misfit, scenario_misfit
from reportgen.model.scenario import Scenario


class Change(ABC):
    """A change to one thing in a scenario. Each kind is a frozen dataclass."""

    @abstractmethod
    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        """Return the scenario with this change and all that follows from it, or why it cannot be made."""


def apply_changes(scenario: Scenario, changes: Iterable[Change]) -> Scenario | Misfit:
    """Return the scenario with these changes made in turn, or why a file that had them would be refused."""
    for change in changes:
        changed = change.apply(scenario)
        if isinstance(changed, Misfit):
            return changed
        scenario = changed
    return scenario_misfit(scenario) or scenario


def with_system(scenario: Scenario, **parts: Any) -> Scenario:
    """Return the scenario with these parts of its system in place of its own."""
    return replace(scenario, system=replace(scenario.system, **parts))


def with_stated(scenario: Scenario, **stated: Any) -> Scenario:
    """Return the scenario as if its file stated these. What follows from them is left to the caller."""
    return replace(scenario, stated=replace(scenario.stated, **stated))
