"""The dashboard. Start it with `lfp app`, or `streamlit run app.py`."""

from workbench.dashboard import shell

shell.navigate()
