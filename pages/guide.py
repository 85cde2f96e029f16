"""Guide: what a result means, and how to choose the settings."""

import numpy as np
import streamlit as st

from netexplorer.activity import Activity
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.questions.registry import QUESTIONS
from netexplorer.inference.settings import Settings
from netexplorer.ui.frame import current_workspace
from netexplorer.ui.network import evidence_panel
from netexplorer.views.words.sentences import CITATION

current_workspace()

text, picture = st.container(key="wrapping-guide").columns([11, 9], gap="large")
questions = "\n".join(f"| **{each.title}** | {each.suits} |" for each in QUESTIONS.values())
text.markdown(f"""
#### Which question suits which job
| An edge is a pair that was in touch | Choose it to see |
|---|---|
{questions}

#### What the result means
Time is cut into periods, and a pair is *active* in a period if it has a message in it. Under the
first two questions, an edge is a pair whose chance of being active **rose above a level at some
point**. A short burst is enough. Under the others, its contact or amount was above the level **on
average over the dates**, silent periods included.

Some edges may be false. On average they are at most a share **α** of those found, though nobody
can say which. A pair that is not found is not shown to be noise.

#### What you may change after looking
- **Under Explore, freely:** the level (π, or the ratio) and the end date. You may add later
  messages, and look at any person, group or filter: the edges that *hold on their own* there keep
  the guarantee, and the others are drawn faint. You may try other values of α too; then the share
  of false edges, divided by the α that you end on, is at most 1 on average.
- **Under the questions with dates, freely:** the dates, and the level, α and view as above. Later
  messages are not covered. Dates that you *fixed beforehand* find more, but may not be moved.
- **Never:** the question and its number of parts, the period, the start date, direction, who is
  left out or merged, the procedure and the betting rule. Choose these first.
- **Under the other procedures, nothing.** Their guarantee is for the whole set of edges, under
  settings chosen beforehand.

No guarantee covers the edges of several procedures put together, or what is worked out from the
edges: groups, rankings, and whether a tie goes on.

#### What changed at a date
On the Time page, **Changes** tests which ties rose or fell, and who became busier or quieter. You
may choose the date, the reach and the size after looking: on average at most a share α are wrongly
named. A tie with no change shown may have changed all the same.

#### Often, or more than expected
**Often** means more often than a fixed rate, also if both people are simply busy. To
choose the noise level π, ask how often two people with no real tie might still be in touch. Once
in 100 days, with daily periods, is π = 0.01. With another period, think about π again.

**More than their activity explains** finds who prefers whom. Each pair is set against what chance
gives two people who are that busy, period by period. The *ratio* says how many times as often an
edge must have been in touch. Keep it at 2 or above: below that, a few very busy people can pass by
chance. It finds little in small, dense logs, where chance alone brings most people together.

A mail to all staff makes no edge as long as the staff are all who get mail in that period. Where
many outsiders do too, it is a real preference for insiders. Likewise, people write more inside
their own department. To see what is left beyond that, test **within groups**, by the mail domain or
the department, or leave mass mail out on the Data page.

Compare shows them side by side. On Simulate, **Check on my data** shows how many edges being busy
would give alone.

#### Which procedure, and which rule
Only the first question has this choice.

| If | choose |
|---|---|
| you want to look around, or are unsure | **Explore**, seasonal rule |
| you know π, and want the most edges | **Sequential e-BH**, seasonal rule, open weights |
| contact comes in bursts, as in the paper | **e-BH**, adaptive rule |
| you knew its rhythm beforehand | **e-BH**, periodic rule |
| it is steady over the whole log | **BY** |
| it is steady, and pairs do not affect each other | **BH** |

**BH** is the Benjamini-Hochberg procedure, and **BY** the Benjamini-Yekutieli one, which is
stricter so as to hold however pairs affect each other. Both count active periods, so a long quiet
stretch dilutes a burst. **e-BH** is BH on e-values: it follows the evidence through time. These
three are from {CITATION}. The rest is this project's extension.
""")

with picture:
    st.markdown("#### A worked picture")
    days = np.isin(np.arange(1, 61), (6, 21, 22, 24, 25, 26, 28, 30, 31, 45))
    example = Activity.from_matrix([days], pairs=[("Ann", "Bob")], family_size=870)
    evidence_panel.show_chart(Discovery(example, Settings(pi=0.01, cap=20)), [0])
    st.markdown("""
A gambler starts with 1, and bets a stake λ each period that Ann writes to Bob, at odds that are
fair if the chance is π. The fortune is the **evidence**, or *e-value*: noise cannot be expected to
make it grow. One message in period 6 proves nothing. The burst from period 21 lifts the evidence
past the threshold. The edge is *confirmed* then, at its **stopping time**; the tie itself may go
on. Under e-BH a pair that never stops can still be found if it ends above the *final cut-off*,
which sinks as more edges are found.

Explore plays this game at every level at once. An edge's **strength** is the highest level at
which it is still found.
""")
