"""The dashboard. Start it with `lfp app`, or `streamlit run app.py`."""

from workbench.widgets import shell

shell.navigate()
