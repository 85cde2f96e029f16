"""The Streamlit app: its state, controls and panels. The scripts in pages/ arrange them."""
