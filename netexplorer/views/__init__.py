"""Discovery in, pictures and sentences out. Nothing here depends on Streamlit."""
