"""Text, tables, charts and downloads. Streamlit reads labels and messages as Markdown."""

import re
from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st

from lfp import Instance
from workbench.charts.style import CONFIG
from workbench.exports import file_name
from workbench.wording import Money

_MARKUP = re.compile(r"[\\`*_\[\]<>#~|$&{]|:(?=\S)|^[-+=]|(?<=\d)[.)](?=\s|$)", re.MULTILINE)
# Emoji codes, arrows and bare links are made after parsing, where no backslash reaches. A word
# joiner, which has no width, breaks them up.
_LATE = re.compile(r":(?=[\w+-]+[:/]|//)|(?<=www)(?=\.)|@(?=\w)|[-<>](?=[->=])", re.IGNORECASE)
# In a label: what a joiner must follow, or precede; and the marks of emphasis, which mean nothing
# between spaces. U+FEFF is a space to the parser, and has no width.
_OPENS = re.compile(r"[\\<{]|&(?=\S)|:(?=\S)|\](?=[(\[:])|^(?=[-+=#>\[]|\d+[.)](\s|$))")
_EMPHASIS = re.compile(r"[*~]|(?<![^\W_])_|_(?![^\W_])")


def plain(words: object) -> str:
    """Markdown that shows exactly these words."""
    joined = _LATE.sub(lambda found: found[0] + "\u2060", str(words))
    return _MARKUP.sub(r"\\\g<0>", joined).replace("\n", "  \n")


def label(words: object) -> str:
    """The same for a widget's label, which a screen reader gets unparsed: so with no backslash.

    Nothing invisible disarms a backtick or a pair of dollar signs, so look-alikes stand in.
    """
    line = " ".join(str(words).split()).replace("`", "\u02cb")
    line = line.replace("$", "\uff04") if line.count("$") > 1 else line
    for pattern in (_LATE, _OPENS):
        line = pattern.sub(lambda found: found[0] + "\u2060", line)
    line = _EMPHASIS.sub("\ufeff\\g<0>\ufeff", line)
    return "\u2060" + line if line.startswith("\ufeff") else line


def bullets(lines: Iterable[object]) -> str:
    return "\n".join(f"- {plain(line)}" for line in lines)


def download(label: str, make: Callable[[], bytes], title: str, suffix: str, **more: Any) -> None:
    """The file is made on the click, not on every run of the page."""
    st.download_button(
        label, make, file_name(title, suffix), on_click="ignore", icon=":material/download:", **more
    )


def chart(figure: Any, key: str, **more: Any) -> Any:
    return st.plotly_chart(figure, key=key, config=CONFIG, **more)


def money_columns(plant: Instance, *names: str) -> dict[str, Any]:
    """The `column_config` that heads these columns with the plant's currency."""
    cash = Money.of(plant)
    return {
        name: st.column_config.NumberColumn(cash.heading(name), format="%,.2f") for name in names
    }


def table(frame: Any, **more: Any) -> Any:
    """Numbers get thousands separators, and long tables reach the browser as they scroll."""
    formats = {
        name: st.column_config.NumberColumn(
            format="%,d" if (column.dropna() % 1 == 0).all() else "%,.2f"
        )
        for name, column in frame.select_dtypes("number").items()
    }
    formats |= more.pop("column_config", {})
    lazy = len(frame) > 1000 or None
    return st.dataframe(
        frame, hide_index=True, column_config=formats, placeholder="–", lazy=lazy, **more
    )
