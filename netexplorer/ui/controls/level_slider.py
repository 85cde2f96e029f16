"""The slider over an exploration's levels. It thins the picture itself, and reports on release."""

import streamlit as st

from netexplorer.inference.questions.answer import LevelledAnswer
from netexplorer.ui.state.draft import Draft, Origin
from netexplorer.views.assets import asset
from netexplorer.views.words.levels import level_steps

_slider = st.components.v2.component(
    "netexplorer_levels",
    js=asset("level_slider.js", __package__),
    css=asset("level_slider.css", __package__),
)


def level_slider(draft: Draft, exploration: LevelledAnswer) -> None:
    def take_level() -> None:
        if (level := st.session_state["levels"].get("released")) in exploration.levels:
            draft.set_level(float(level), Origin.DRAGGED)

    data = {"steps": level_steps(exploration), "level": exploration.asked.level}
    _slider(data=data, key="levels", on_released_change=take_level)
