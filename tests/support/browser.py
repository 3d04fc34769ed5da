"""Pages as headless Chromium runs them, from disk."""

import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support.command import write

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


def reported(page, waits=False):
    """The JSON that a page's script leaves as its whole body. With `waits`, its timers run."""
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync "
    flags += "--disable-background-networking --disable-component-update --dump-dom "
    flags += "--virtual-time-budget=100000000 " if waits else ""
    flags += "--no-sandbox" if hasattr(os, "geteuid") and os.geteuid() == 0 else ""
    command = [CHROMIUM, *flags.split(), f"--user-data-dir={Path('profile').resolve()}"]
    address = Path(write("page.html", page)).resolve().as_uri()
    dom = subprocess.run([*command, address], capture_output=True, timeout=300).stdout.decode()
    return json.loads(html.unescape(re.search("(?s)<body>(.*)</body>", dom)[1]))
