"""The app's entry point: `streamlit run app.py`, or `netexplorer`."""

from netexplorer.ui.frame import run_app

run_app()
