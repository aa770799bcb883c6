"""How do the models and algorithms compare?"""

from dataclasses import asdict
from functools import partial

import streamlit as st

from lfp import InputError, Scenario
from lfp.analysis.batches.study import study_tasks
from lfp.generator import LOOK_ALIKES, look_alike
from lfp.settings import MODELS, Settings
from lfp.solve import Task
from workbench import exports, wording
from workbench.dashboard import shell
from workbench.dashboard.batch_panel import batch_panel, cluster_setting
from workbench.dashboard.elements import download, plain
from workbench.dashboard.history import naming
from workbench.dashboard.methods import launching, race
from workbench.dashboard.methods.method_form import SOLVER_NAMES, method_form, method_name
from workbench.dashboard.methods.study_tables import study_tables
from workbench.dashboard.visit import POOL, what_ifs
from workbench.dashboard.widget_state import remembered, tabs
from workbench.deployment import capped

visit = shell.enter("Methods", "How do the models and algorithms compare?")
line_up = visit.state(launching.LineUp).entrants


def set_up() -> None:
    settings, scenario = method_form(), Scenario()
    with st.container(horizontal=True, vertical_alignment="center"):
        alone = st.button("Launch", icon=":material/play_arrow:")
        if st.button("Add to a race", icon=":material/add:"):
            line_up.append(settings)
            st.rerun()
        if what_ifs(visit.scenario) and st.toggle(
            "Apply the what-if scenario", **remembered("methods what-if")
        ):
            scenario = visit.scenario.replace(long_run=None)
        if settings.model:
            with st.popover(f"Export {settings.model}"):
                for suffix in (".lp", ".mps"):
                    make = partial(
                        exports.model_file, Task(visit.plant, scenario, settings), suffix
                    )
                    download(
                        suffix[1:].upper(), make, f"{visit.plant.name} {settings.model}", suffix
                    )
    together = False
    if line_up:
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            together = st.button("Start the race", type="primary", icon=":material/sports_score:")
            for n, one in enumerate(line_up):
                st.button(
                    f"{one.title}, {one.time_limit:g} s",
                    key=f"drop {n}",
                    icon=":material/close:",
                    type="tertiary",
                    on_click=line_up.remove,
                    args=[one],
                )
            if len(line_up) > POOL.size:
                st.caption(f"{POOL.size} run at once, and the others wait their turn.")
    if alone or together:
        launching.launch(visit, [settings] if alone else line_up, scenario)
        st.rerun()


def first_race() -> None:
    words = "Race three methods, and watch them close in on the optimum."
    if run := launching.as_given(visit):
        cost = wording.Money.of(visit.plant)(run.cost)
        found = f"proved the optimum, {cost}," if run.status == "optimal" else f"reached {cost}"
        words = f"auto, the method of every other page, {found} in {run.seconds:.1f} s."
    st.header(plain(words), anchor=False)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Start a race", type="primary", icon=":material/sports_score:"):
            launching.launch(visit, launching.first_entrants(), Scenario())
            st.rerun()
        seconds = launching.FIRST_SECONDS
        st.caption(f"auto against a published model and GRASP, for {seconds} s each.")


def races() -> None:
    jobs = visit.state(launching.Launched, per_plant=True).jobs
    runs = [] if jobs else launching.latest_race(visit)
    try:
        if not (jobs or runs):
            first_race()
        title = "Set up another run or race" if jobs or runs else "Or set up your own"
        launched = runs[0].id if runs else id(jobs[0]) if jobs else ""  # a launch folds the form
        with st.expander(title, not launched or bool(line_up), key=f"set-up {launched}"):
            set_up()
    except InputError as error:
        st.error(plain(error), icon=":material/error:")
    if jobs:
        race.watch(lambda: race.of_jobs(jobs), None, wording.Money.of(visit.plant))
    elif runs:
        first = runs[0]
        about = first.plant, wording.describe(first.scenario), naming.local(first.created)
        st.caption(plain(" · ".join(about)))
        race.watch_runs(visit, runs)


def study() -> None:
    plants = visit.titles | {name: f"{name} (generated)" for name in LOOK_ALIKES}
    named = {name: {"model": name} for name in MODELS}
    named |= {
        name: {"method": name} for name in ("auto", "cuts", "grasp", "lb", "lb-fix", "lb-grasp")
    }
    left, right = st.columns([2, 3])
    chosen = left.multiselect(
        "Plants",
        list(plants),
        LOOK_ALIKES[:1],
        plants.__getitem__,
        help="Your plants, and look-alikes of the 48 published ones.",
        **remembered("study plants"),
    )
    methods = right.multiselect(
        "Models and methods",
        list(named),
        ["mod1", "mod3", "lb-grasp"],
        method_name,
        **remembered("study methods"),
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        solvers = st.multiselect(
            "Solvers",
            list(SOLVER_NAMES),
            ["highs"],
            SOLVER_NAMES.__getitem__,
            width=260,
            **remembered("study solvers"),
        )
        seconds = st.number_input(
            "Seconds for each run",
            0.5,
            capped(7200.0),
            5.0,
            1.0,
            "%g",
            width=200,
            **remembered("study seconds"),
        )
        cluster_setting(visit)
    entrants = [
        Settings.from_dict(named[m] | {"solver": s, "time_limit": seconds})
        for m in methods
        for s in solvers
    ]
    if not chosen or not entrants:
        st.info("Pick at least one plant, one method and one solver.")
        return
    instances = [look_alike(one) if one in LOOK_ALIKES else visit.instance(one) for one in chosen]
    tasks, entries = study_tasks(instances, entrants)
    spec, name = (
        [asdict(entry) for entry in entries],
        f"{'; '.join(map(method_name, methods))} on {wording.count(len(chosen), 'plant')}",
    )
    batch_panel(
        visit,
        tasks,
        partial(study_tables, spec),
        button="Run the study",
        kind="study",
        name=name,
        spec=spec,
    )


st.markdown("**Showing** this horizon alone, which is what these methods and the study plan.")
tabs("methods tabs", {"Launch and race": races, "Study": study})
