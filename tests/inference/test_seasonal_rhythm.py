"""The seasonal rule's cycles follow the local clock."""

import dense_reference
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from netexplorer import Activity, NetExplorerError, discover, read_messages
from netexplorer.calendar import Calendar, Period
from netexplorer.inference.questions.ever.rules.rhythm import cycle_positions
from netexplorer.inference.questions.ever.rules.seasonal import SeasonalForecaster


@pytest.mark.parametrize(
    ("period", "clock", "beyond_12"),
    [
        ("1h", "dates", [24, 168]),
        ("15min", "elapsed", [96, 672]),
        ("7h", "dates", [24]),
        ("1d", "dates", []),
        ("1mo", "dates", []),
        ("1", "steps", []),
    ],
)
def test_the_cycles_are_the_short_ones_the_day_and_the_week(period, clock, beyond_12):
    positions = cycle_positions(Calendar(700, Period.parse(period), 0, clock))
    assert [position.max() + 1 for position in positions] == [*range(2, 13), *beyond_12]


@pytest.mark.parametrize("first_day", ["2024-03-17", "2024-10-13"], ids=["spring", "autumn"])
def test_nine_o_clock_stays_nine_o_clock_across_daylight_saving(first_day):
    """The clocks change after two weeks."""
    hours = pd.date_range(first_day, periods=18 * 24, freq="h", tz="Europe/Berlin")
    x = np.random.default_rng(0).random((8, len(hours))) < np.where(hours.hour == 9, 0.8, 0.01)
    x[0, [0, -1]] = True
    row, period = np.nonzero(x)
    log = pd.DataFrame({"source": [f"p{r}" for r in row], "target": "hub", "time": hours[period]})
    activity = read_messages(log, period="1h", timezone="Europe/Berlin")

    forecasts = np.array(
        [SeasonalForecaster(activity).of_pair(pair, [0.1])[0] for pair in range(8)]
    )
    local = (hours.tz_localize(None) - pd.Timestamp(first_day)) // pd.Timedelta("1h")
    cycles = [local.to_numpy() % length for length in (*range(2, 13), 24, 168)]
    assert_allclose(forecasts, dense_reference.seasonal_forecasts(x, [None] * 8, cycles))
    for day in range(15, 18):
        that_day = slice(24 * day, 24 * day + 24)
        assert hours[that_day][forecasts[:, that_day].mean(axis=0).argmax()].hour == 9


def test_too_many_periods_for_the_seasonal_rule():
    x = np.zeros((1, 500_000), dtype=bool)
    x[0, :1000] = True
    with pytest.raises(NetExplorerError, match=r"too many for the seasonal rule.*adaptive"):
        discover(Activity.from_matrix(x), procedure="explore").edges  # noqa: B018
