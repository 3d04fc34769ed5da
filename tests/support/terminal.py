"""The command on a real pseudo-terminal."""

import os
import select
import subprocess

import pytest

from tests.support.command import PROGRAM
from tests.support.signals import heed_signals

pty = pytest.importorskip("pty")


class Terminal:
    def __init__(self, *args, **environment):
        import fcntl
        import termios

        def take_the_terminal():
            fcntl.ioctl(0, termios.TIOCSCTTY, 0)
            heed_signals()

        self._ours, theirs = pty.openpty()
        self.process = subprocess.Popen(
            [*PROGRAM, *map(str, args)],
            **dict.fromkeys(("stdin", "stdout", "stderr"), theirs),
            env=os.environ | {"TERM": "xterm"} | environment,
            start_new_session=True,
            preexec_fn=take_the_terminal,
        )
        os.close(theirs)
        self._unread = b""

    def _more(self):
        assert select.select([self._ours], [], [], 60)[0], self._unread
        try:
            return os.read(self._ours, 65536)
        except OSError:  # the program has ended
            return b""

    def until(self, text):
        """All that is shown up to this text."""
        while text.encode() not in self._unread:
            more = self._more()
            assert more, self._unread
            self._unread += more
        shown, found, self._unread = self._unread.partition(text.encode())
        return (shown + found).decode()

    def type(self, keys):
        os.write(self._ours, keys.encode())

    def answer(self, prompt, line):
        shown = self.until(prompt)
        self.type(line + "\n")
        return shown

    def end(self):
        """The exit status, and the rest of what was shown."""
        shown = self._unread + b"".join(iter(self._more, b""))
        os.close(self._ours)
        return self.process.wait(60), shown.decode()
