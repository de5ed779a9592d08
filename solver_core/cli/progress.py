"""A progress bar on stderr."""

import sys
import time

_WIDTH = 30


class ProgressBar:
    """Redraws one line on a terminal. Into a log it prints a line now and then."""

    def __init__(self, total: int, done: int = 0) -> None:
        self._total = total
        self._done = self._done_at_start = done
        self._live = sys.stderr.isatty()
        self._shown = ""
        self._started = self._drawn = time.monotonic()

    def advance(self) -> None:
        self._done += 1
        now = time.monotonic()
        if now - self._drawn > (0.1 if self._live else 15):
            self._drawn = now
            pace = (now - self._started) / (self._done - self._done_at_start)
            minutes, seconds = divmod(round(pace * (self._total - self._done)), 60)
            bar = ("#" * (_WIDTH * self._done // self._total)).ljust(_WIDTH, "-")
            line = f"[{bar}] {self._done:,}/{self._total:,}, {minutes}:{seconds:02} left"
            if self._live:
                self._replace_line(line)
            else:
                print(line, file=sys.stderr)

    def say(self, message: str) -> None:
        self.clear()
        print(message, file=sys.stderr)

    def clear(self) -> None:
        if self._shown:
            self._replace_line("")

    def _replace_line(self, line: str) -> None:
        """With spaces, since the old Windows console would print an escape code as it is."""
        print(f"\r{line.ljust(len(self._shown))}", end="\r", file=sys.stderr)
        self._shown = line
