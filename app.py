"""The dashboard. Start it with `lfp app`, or `streamlit run app.py`."""

import streamlit as st

from workbench import gate, server
from workbench.dashboard import shell

if __name__ == "__main__":
    shell.navigate()
else:  # `streamlit run` finds this line, imports the file, and serves it behind the gate
    app = st.App(
        __file__,
        lifespan=None if st.get_option("server.headless") else server.open_browser,
        middleware=gate.middleware(),
        on_script_error=shell.show_error,
    )
