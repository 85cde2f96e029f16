"""The work of all browsers. Each outlives its page, until it has been idle for too long."""

import hmac
import secrets
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from netexplorer.ui.state.store import Store

_EXPIRIES_REMEMBERED = 10_000
_LONGEST_NAP_SECONDS = 30


@dataclass(eq=False)
class Seat:
    store: Store = field(default_factory=Store)
    sessions: set[str] = field(default_factory=set)  # Streamlit's, one for each page load
    last_used: float = field(default_factory=time.monotonic)
    runs: int = 0  # of the script, now

    def touch(self) -> None:
        self.last_used = time.monotonic()


class Keeper:
    """`forget` is given the sessions of each seat that has been freed."""

    def __init__(self, idle_seconds: float, forget: Callable[[set[str]], None]) -> None:
        self.idle_seconds, self._forget = idle_seconds, forget
        self._secret = secrets.token_bytes(32)
        self._seats: dict[str, Seat] = {}
        self._expired: OrderedDict[str, None] = OrderedDict()
        self._lock = threading.RLock()

    def key_for(self, offered: str, origin: str) -> str:
        """The offered key if this server gave it to a page of this origin, or else a new one.

        So nobody can plant a key that they know, and a page on another port, with which a browser
        shares its cookies, cannot use one.
        """
        nonce = offered.partition(".")[0]
        if offered.isascii() and hmac.compare_digest(offered, self._signed(nonce, origin)):
            return offered
        return self._signed(secrets.token_hex(32), origin)

    def _signed(self, nonce: str, origin: str) -> str:
        return f"{nonce}.{hmac.digest(self._secret, f'{nonce} {origin}'.encode(), 'sha256').hex()}"

    def find(self, key: str) -> Seat | None:
        return self._seats.get(key)

    def take_expiry(self, key: str) -> bool:
        """Whether the timer took this browser's work. It says so once."""
        with self._lock:
            had_expired = key in self._expired
            self._expired.pop(key, None)
            return had_expired

    @contextmanager
    def using(self, key: str) -> Iterator[Seat]:
        with self._lock:
            seat = self._seats[key] = self._seats.get(key) or Seat()
            seat.runs += 1
        try:
            yield seat
        finally:
            with self._lock:
                seat.runs -= 1
                seat.touch()

    def free_idle(self) -> None:
        with self._lock:
            since = time.monotonic() - self.idle_seconds
            idle = [
                k for k, seat in self._seats.items() if seat.last_used < since and not seat.runs
            ]
            self._expired.update((key, None) for key in idle if self._seats[key].store.history.logs)
            while len(self._expired) > _EXPIRIES_REMEMBERED:
                self._expired.popitem(last=False)
            seats = [self._seats.pop(key) for key in idle]
        for seat in seats:
            seat.store.clear()
            self._forget(seat.sessions)

    def start_timer(self) -> None:
        def watch() -> None:
            while True:
                time.sleep(min(self.idle_seconds / 4, _LONGEST_NAP_SECONDS))
                self.free_idle()

        threading.Thread(target=watch, name="netexplorer idle timer", daemon=True).start()
