"""Text, tables, charts and downloads. Streamlit reads labels and messages as Markdown."""

import re
from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st

from workbench.exports import file_name

# No more than needed, because a screen reader gets a label with its backslashes.
_MARKUP = re.compile(r"[\\`*_\[\]<>#~|$&{]|:(?=\S)|^[-+=]|(?<=\d)[.)](?=\s|$)", re.MULTILINE)
# Emoji codes, arrows and bare links are made after parsing, where no backslash reaches. A word
# joiner, which has no width, breaks them up.
_LATE = re.compile(r":(?=[\w+-]+[:/]|//)|(?<=www)(?=\.)|@(?=\w)|[-<>](?=[->=])", re.IGNORECASE)


def plain(words: object) -> str:
    """Markdown that shows exactly these words."""
    joined = _LATE.sub(lambda found: found[0] + "\u2060", str(words))
    return _MARKUP.sub(r"\\\g<0>", joined).replace("\n", "  \n")


def bullets(lines: Iterable[object]) -> str:
    return "\n".join(f"- {plain(line)}" for line in lines)


def download(label: str, make: Callable[[], bytes], title: str, suffix: str, **more: Any) -> None:
    """The file is made on the click, not on every run of the page."""
    st.download_button(
        label, make, file_name(title, suffix), on_click="ignore", icon=":material/download:", **more
    )


def chart(figure: Any, key: str) -> None:
    st.plotly_chart(figure, key=key, config={"displaylogo": False})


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
