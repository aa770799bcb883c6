"""An answer that further questions are asked about."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Literal, TypeVar

import pandas as pd
import streamlit as st

from lfp import Instance, Scenario
from lfp.analysis.effort import ROUGH
from lfp.analysis.fleet.buy import Terms
from lfp.analysis.recommend import LIFE
from workbench import exports
from workbench.analyses import Analysis
from workbench.dashboard.background import Progress, in_background
from workbench.dashboard.data import versions
from workbench.dashboard.decisions.notebook import Notebook
from workbench.dashboard.elements import bullets, download, plain, table
from workbench.dashboard.shell import open_in_what_if
from workbench.dashboard.solve_cache import Solution
from workbench.dashboard.visit import Visit
from workbench.deployment import capped
from workbench.findings.brief import Figure, Tone
from workbench.findings.finding import Finding, Topic

Value = TypeVar("Value")
_LONG = 105  # letters: about one line of a heading
_ORIGIN = "The scenario of this plan comes from it."
_SECONDS = 30.0
TERMS = {"life": (0.1, 100.0), "loss": (0.0, 1.0), "budget": (0.0, 1e9)}  # from, and to
_LARGE = 12_000  # parts times periods: past it, what takes many solves may take its whole time
_COLOURS: dict[Tone, Literal["green", "orange", "off"]] = {
    "good": "green",
    "bad": "orange",
    "plain": "off",
}


class Case:
    def __init__(self, visit: Visit, answer: Solution) -> None:
        self.visit, self.answer, self.result = visit, answer, answer.result
        self.plant, self.scenario = answer.task.instance, answer.task.scenario.replace(name="")
        self.notebook = visit.state(Notebook)
        self.is_large = len(self.plant.items) * len(self.plant.periods) > _LARGE
        self.gap = max(answer.task.settings.gap, ROUGH * self.is_large)  # where its decisions stop

    @property
    def terms(self) -> Terms:
        """On which containers are bought. They may come from the address, so any that is out of
        range is passed over."""
        assumed = self.visit.assumed
        given = {
            name: assumed[name]
            for name, (least, most) in TERMS.items()
            if least <= assumed.get(name, -1) <= most
        }
        return Terms.from_dict({"life": LIFE} | given)

    def work(
        self,
        name: str,
        analysis: Callable[..., Value],
        *,
        about: Hashable = None,
        button: str = "",
        patience: float = 1.0,
        early: bool = False,
        partial: bool = False,
        alone: bool = False,
        **options: Hashable,
    ) -> Value | None:
        """What an analysis of `lfp.analysis` finds; None while it, or the answer, is unfinished.

        It is worked out once for these `options`, and for `about`, which stands for whatever else
        it was given. With a `button`, it waits for a click. An `early` one starts on any plan, and
        of a `partial` one, what it has found so far is returned meanwhile. One that stands
        `alone` takes nothing from the plan, so a better plan does not start it again.
        """
        if not (self.answer.settled or (early and self.result.plan)):
            return None
        plant, scenario, seconds = self.plant, self.scenario, capped(_SECONDS)
        given = {"scenario": scenario, "time_limit": seconds, **options}
        gap = self.gap

        def run(progress: Progress) -> Value:
            running = Analysis(lambda watch: analysis(plant, watch=watch, **given), seconds, gap)
            while not running.wait(0.1):
                progress.report(running.share, running.watch.doing)
                progress.found = running.watch.found
                if progress.stop.is_set():
                    running.stop()
            return running.value()

        inputs = plant.digest, scenario, alone or self.result.cost, gap, about, *options.items()
        return in_background(
            self.visit,
            name,
            inputs,
            run,
            start=not button,
            button=button,
            patience=patience,
            partial=partial,
        )

    def note(self, finding: Finding, of_this_plan: bool = False) -> Finding:
        """Keep it for the downloads."""
        cost = self.result.cost if of_this_plan else None
        self.notebook.write(self.plant, self.scenario, finding, cost)
        return finding

    def comes_from(self, topic: Topic) -> bool:
        """Whether this what-if was opened from a finding on that topic."""
        found = self.notebook.read(self.plant, self.scenario, self.result.cost).get(topic)
        return found is not None and _ORIGIN in found.context

    def offer_what_if(self, scenario: Scenario, finding: Finding, key: str = "") -> None:
        """A button that opens what was found as a what-if, whose downloads then tell of it."""
        if st.button("Open it in What-if", f"open {finding.topic} {key}", icon=":material/tune:"):
            context = f"{finding.context} {_ORIGIN}".strip()
            self.notebook.write(self.plant, scenario, replace(finding, context=context))
            open_in_what_if(self.visit, self.plant.digest, scenario)

    def renew(self, plant: Instance, adopted: bool) -> None:
        """Go on with a new version of the plant, under the same what-if."""
        visit = self.visit
        scenario = visit.scenario if visit.plant.digest == self.plant.digest else self.scenario
        self.notebook.carry(self.plant, plant, self.scenario, adopted)
        if adopted:
            versions.adopt(visit, plant, before=self.plant)
        else:
            versions.edit(visit, plant)
        visit.adopt(scenario)
        st.query_params.clear()

    def rows(self, finding: Finding, most: int = 10) -> None:
        """Its table, which scrolls past `most` rows."""
        if not finding.rows:
            return
        frame = pd.DataFrame(finding.rows[1:], columns=finding.rows[0])
        table(
            frame.dropna(axis=1, how="all"),
            height=35 * most + 20 if len(frame) > most else "content",
        )
        if len(frame) > most // 2:
            title = f"{self.plant.name} {finding.title}"
            key = f"download {finding.topic}"
            download(
                "This table as CSV",
                lambda: exports.as_csv(frame),
                title,
                ".csv",
                key=key,
                type="tertiary",
            )


def headline(sentence: str, main: bool = True) -> None:
    """Of a long one, only the first sentence stands out. A page has one `main` answer."""
    first, stop, rest = sentence.partition(". ") if len(sentence) > _LONG else (sentence, "", "")
    st.markdown(f"{'##' if main else '####'} {plain(first + stop)}\n{plain(rest)}", anchors=False)


def small_print(finding: Finding, skip: int = 0) -> None:
    if details := finding.details[skip:]:
        st.caption(plain(" ".join(details)) if len(details) < 4 else bullets(details))


def figure(one: Figure) -> None:
    words = plain(one.label), plain(one.value), plain(one.note)
    st.metric(*words, _COLOURS[one.tone], delta_arrow="off", border=True, height="stretch")
