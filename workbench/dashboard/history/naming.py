"""A stored run in a few words."""

import datetime
import re

import streamlit as st

from lfp.settings import METHOD_NAMES
from store.records import Group, Run
from workbench import wording


def title(run: Run) -> str:
    """Its name; or else what sets it apart, which is its scenario, its method, or both."""
    if name := run.name or run.scenario.name:
        return name
    changes, method = wording.describe(run.scenario), run.settings.title
    words = changes[0].upper() + changes[1:]
    if method == "auto":
        return words
    return f"{words}, by {method}" if run.scenario.overrides() else method


def group_title(group: Group) -> str:
    """With its methods spelled out, which its stored name may give by their keys."""
    plant, colon, rest = group.name.rpartition(": ")
    if group.kind != "sweep":
        rest = re.sub(r"[\w-]+", lambda word: METHOD_NAMES.get(word[0], word[0]), rest)
    return plant + colon + rest


def short(words: str, most: int) -> str:
    return words if len(words) <= most else words[: most - 1].rstrip() + "…"


def ahead_of_utc() -> datetime.timedelta:
    """The browser's clock, against the history's."""
    return -datetime.timedelta(minutes=st.context.timezone_offset or 0)


def local(moment: datetime.datetime) -> str:
    return f"{moment + ahead_of_utc():%Y-%m-%d %H:%M}"
