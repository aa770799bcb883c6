"""Widgets that show one key of the visit's scenario, and change only that key."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from lfp import InputError, Scenario
from lfp.analysis.batches.grid import literal
from lfp.scenario import KEYS, Section
from workbench import wording
from workbench.dashboard.elements import label
from workbench.dashboard.visit import Visit
from workbench.dashboard.what_if.ranking import ranking
from workbench.dashboard.widget_state import bound, remembered

Changes = Callable[[Any], dict[str, Any]]  # from a widget's new value to the scenario's new keys
FEW = 5  # names that get a control each; of more, the user picks one
_LIFTS = 30


class Inputs:
    def __init__(self, visit: Visit) -> None:
        self.visit, self.plant = visit, visit.plant

    def attempt(self, changes: Callable[[], dict[str, Any]]) -> None:
        try:
            self.visit.change(**changes())
        except InputError as error:
            self.visit.refused = wording.without_keys(str(error))

    def name(self, name: str) -> str:
        return f"control {name} {self.plant.digest}"

    def tie(self, name: str, value: Any, changes: Changes, **default: Any) -> Any:
        """The arguments for a widget that shows `value`. A list of choices needs its `default`."""
        binding = bound(self.name(name), value, lambda new: self.attempt(partial(changes, new)))
        return binding | (default or {"value": value})

    def keys(self, section: Section) -> None:
        """The control that each key of this section declares, but for those with their own."""
        for name, key in KEYS.items():
            if key.section == section and key.control != "own":
                self._control(name)

    def _control(self, name: str) -> None:
        key, now = KEYS[name], getattr(self.visit.scenario, name)

        def changes(new: Any) -> dict[str, Any]:
            return {name: getattr(Scenario(), name) if new is None else new}

        match key.control:
            case "factor":
                percent = round(100 * (now - 1))
                self.percent(key.label, name, percent, lambda new: changes((100 + new) / 100))
            case "flag":
                st.toggle(key.label, **self.tie(name, now, changes))
            case "choice":
                tied = self.tie(name, now, changes, index=list(key.choices).index(now))
                st.selectbox(key.label, key.choices, format_func=key.choices.__getitem__, **tied)
            case "by_period":
                self.by_period(key.label, name, now, changes)
            case "periods":
                chosen = [period for period in self.plant.periods if period in now]
                tied = self.tie(name, chosen, changes, default=chosen)
                st.multiselect(key.label, self.plant.periods, placeholder="None", **tied)
            case _:
                self.amount(key.label, name, now, changes, "Not set")

    def entry(self, key: str, name: str, value: Any) -> dict[str, Any]:
        """The change that sets, or with None removes, one name in a mapping."""
        others = {k: v for k, v in getattr(self.visit.scenario, key).items() if k != name}
        return {key: others if value is None else others | {name: value}}

    def percent(self, words: str, name: str, now: int, changes: Changes, span: int = 50) -> None:
        low, high = -span if now >= -span else -100, max(span, -(-now // 50) * 50)
        st.slider(label(words), low, high, format="%+d %%", **self.tie(name, now, changes))

    def amount(self, words: str, name: str, now: Any, changes: Changes, blank: str) -> None:
        """A number that may be left out. It is text, as a number with a default cannot be."""
        tied = self.tie(
            name,
            "" if now is None else f"{now:.15g}",
            lambda text: changes(literal(text.strip()) if text.strip() else None),
        )
        st.text_input(label(words), placeholder=blank, **tied)

    def override(self, words: str, key: str, name: str, given: float | None) -> None:
        """One name's limit: the plant's own, until the user types another."""

        def changes(new: Any) -> dict[str, Any]:
            return self.entry(key, name, None if new == given else new)

        now = getattr(self.visit.scenario, key).get(name, given)
        self.amount(words, f"{key} {name}", now, changes, "No limit")

    def scaled_by(self, key: str) -> None:
        """Under boxes whose figures the plan multiplies by this factor."""
        if (factor := getattr(self.visit.scenario, key)) != 1:
            st.caption(f"The plan has these with {wording.setting(key, factor)} on top.")

    def heeds(self, words: str, rule: str, hint: str | None = None) -> None:
        """A switch that is off while the scenario ignores this rule."""

        def changes(is_on: bool) -> dict[str, Any]:
            others = [one for one in self.visit.scenario.ignore if one != rule]
            return {"ignore": others if is_on else [*others, rule]}

        tied = self.tie(f"heeds {rule}", rule not in self.visit.scenario.ignore, changes)
        st.toggle(words, help=hint, **tied)

    def by_period(self, words: str, name: str, value: Any, changes: Changes) -> None:
        def parse(text: str) -> Any:
            numbers = [literal(word) for word in text.replace(",", " ").replace(";", " ").split()]
            return changes(numbers if len(numbers) > 1 else next(iter(numbers), None))

        numbers = () if value is None else np.atleast_1d(value)
        shown = " ".join(f"{number:.15g}" for number in numbers)
        hint = f"One number, or {len(self.plant.periods)} in a row"
        st.text_input(label(words), placeholder=hint, **self.tie(name, shown, parse))

    def some(self, words: str, names: Sequence[str]) -> Sequence[str]:
        """All of a few names; of many, the one that the user picks."""
        if len(names) <= FEW:
            return names
        return [st.selectbox(words, names, **remembered(self.name(words)))]

    def types(self, words: str) -> Sequence[str]:
        is_few = len(self.plant.containers) <= FEW
        return self.some(
            words, list(self.plant.type_index) if is_few else ranking(self.visit).types
        )

    def lifts(self, key: str, words: Callable[[str, Any], str], shown: Sequence[str] = ()) -> None:
        """What a mapping holds, each with a click to lift it, but for the names already `shown`."""
        entries = [one for one in getattr(self.visit.scenario, key).items() if one[0] not in shown]
        for name, value in entries[:_LIFTS]:
            st.button(
                label(words(name, value)),
                icon=":material/close:",
                key=f"lift {key} {name}",
                on_click=self.attempt,
                args=[partial(self.entry, key, name, None)],
                type="tertiary",
                help="Lift this.",
            )
        if len(entries) > _LIFTS:
            st.caption(f"And {len(entries) - _LIFTS:,} more.")
