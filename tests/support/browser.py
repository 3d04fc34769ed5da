"""Headless Chromium and Firefox, each driven by its own protocol, and a web server on loopback."""

import html
import json
import os
import re
import shutil
import socket
import subprocess
import threading
import time
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from tests.support.command import write

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
FIREFOX = shutil.which("firefox-esr")
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
needs_firefox = pytest.mark.skipif(not FIREFOX, reason="firefox-esr is not installed")

PATIENCE = 120
CHROMIUM_FLAGS = [
    *["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"],
    *["--disable-background-networking", "--disable-component-update"],
    *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
]
# No background networking. With no names resolved, only a loopback address can be reached.
FIREFOX_PREFERENCES = {
    "marionette.port": 0,
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "app.update.disabledForTesting": True,
    "app.normandy.enabled": False,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "browser.safebrowsing.update.enabled": False,
    "browser.startup.page": 0,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.getAddons.cache.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "toolkit.telemetry.enabled": False,
}


def reported(page, waits=False):
    """The JSON that a page's script leaves as its whole body. With `waits`, its timers run."""
    command = [CHROMIUM, *CHROMIUM_FLAGS, "--dump-dom"]
    command += ["--virtual-time-budget=100000000"] if waits else []
    command += [f"--user-data-dir={Path('profile').resolve()}"]
    address = Path(write("page.html", page)).resolve().as_uri()
    dom = subprocess.run([*command, address], capture_output=True, timeout=300).stdout.decode()
    return json.loads(html.unescape(re.search("(?s)<body>(.*)</body>", dom)[1]))


class Chromium:
    """By the DevTools protocol, over the pipes that Chromium expects as descriptors 3 and 4."""

    def __init__(self, profile):
        command = [
            CHROMIUM,
            *CHROMIUM_FLAGS,
            "--remote-debugging-pipe",
            f"--user-data-dir={profile}",
        ]
        self._process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self._session, self._unread = {}, b""
        target = self.send("Target.createTarget", url="about:blank")
        self._session = self.send("Target.attachToTarget", **target, flatten=True)
        self.send("Page.enable")

    def send(self, method, **params):
        message = {"id": 1, "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        self._process.stdin.flush()
        return self._next(lambda reply: "id" in reply)["result"]

    def _next(self, is_wanted):
        while True:
            while b"\0" not in self._unread:
                piece = self._process.stdout.read1()
                assert piece, "Chromium has stopped"
                self._unread += piece
            text, _, self._unread = self._unread.partition(b"\0")
            if is_wanted(reply := json.loads(text)):
                assert "error" not in reply, reply
                return reply

    def open(self, address):
        self.send("Page.navigate", url=address)
        self._next(lambda event: event.get("method") == "Page.loadEventFired")

    def evaluate(self, expression):
        found = self.send(
            "Runtime.evaluate", expression=expression, awaitPromise=True, returnByValue=True
        )
        assert "exceptionDetails" not in found, found
        return found["result"].get("value")

    def choose(self, id_, paths):
        """Give files to a file input, or one folder, as its dialog would."""
        field = self.send("Runtime.evaluate", expression=f"document.getElementById('{id_}')")
        files = [os.path.abspath(path) for path in paths]
        self.send("DOM.setFileInputFiles", files=files, objectId=field["result"]["objectId"])

    def close(self):
        self._session = {}
        self.send("Browser.close")
        self._process.communicate(timeout=PATIENCE)


class Firefox:
    """By the Marionette protocol, on a loopback port that Firefox chooses."""

    def __init__(self, profile):
        lines = [f'user_pref("{k}", {json.dumps(v)});\n' for k, v in FIREFOX_PREFERENCES.items()]
        write(profile / "user.js", "".join(lines))
        self._process = subprocess.Popen(
            [FIREFOX, "--headless", "--marionette", "--no-remote", "--profile", profile],
            env=os.environ | {"HOME": str(profile), "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        port = profile / "MarionetteActivePort"
        wait_until(lambda: port.exists() and port.read_text().strip())
        self._socket = socket.create_connection(("127.0.0.1", int(port.read_text())), PATIENCE)
        self._stream = self._socket.makefile("rb")
        self._next()
        self.send("WebDriver:NewSession", timeouts={"script": 1000 * PATIENCE})

    def send(self, command, **params):
        message = json.dumps([0, 1, command, params]).encode()
        self._socket.sendall(b"%d:%s" % (len(message), message))
        _, _, error, result = self._next()
        assert error is None, error
        return result

    def _next(self):
        length = b""
        while (digit := self._stream.read(1)).isdigit():
            length += digit
        return json.loads(self._stream.read(int(length)))

    def open(self, address):
        self.send("WebDriver:Navigate", url=address)

    def evaluate(self, expression):
        return self.send("WebDriver:ExecuteScript", script=f"return ({expression})")["value"]

    def choose(self, id_, paths):
        """Give files to a file input, or one folder, as its dialog would."""
        if os.path.isdir(paths[0]):
            return self._choose_a_folder(id_, Path(paths[0]).resolve())
        found = self.send("WebDriver:FindElement", using="css selector", value=f"#{id_}")
        (field,), text = found["value"].values(), "\n".join(map(os.path.abspath, paths))
        self.send("WebDriver:ElementSendKeys", id=field, text=text)

    def _choose_a_folder(self, id_, folder):
        """Marionette takes no folder. So take its files, and give each its path in the folder."""
        files = sorted(path for path in folder.rglob("*") if path.is_file())
        paths = [path.relative_to(folder.parent).as_posix() for path in files]
        spare = "{id: 'spare', type: 'file', multiple: true}"
        self.evaluate(
            f"document.body.append(Object.assign(document.createElement('input'), {spare}))"
        )
        self.choose("spare", files)
        script = """const [id, paths] = arguments, chosen = new DataTransfer();
            const [spare, field] = ["spare", id].map(name => document.getElementById(name));
            for (const [at, file] of [...spare.files].entries()) {
              Object.defineProperty(file, "webkitRelativePath", {value: paths[at]});
              chosen.items.add(file);
            }
            spare.remove();
            field.files = chosen.files;
            field.dispatchEvent(new Event("change"));"""
        self.send("WebDriver:ExecuteScript", script=script, args=[id_, paths])

    def close(self):
        self.send("Marionette:Quit")
        self._stream.close()
        self._socket.close()
        self._process.wait(PATIENCE)


def wait_until(is_ready):
    deadline = time.monotonic() + PATIENCE
    while not is_ready():
        assert time.monotonic() < deadline, "the browser did not answer"
        time.sleep(0.02)


@contextmanager
def served(folder):
    """Serve a folder on loopback. Gives its address, and a list of the paths that are asked for."""
    asked = []

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            asked.append(self.path)

        def log_error(self, *_):
            pass

    handler = partial(Handler, directory=os.path.abspath(folder))
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/", asked
        finally:
            server.shutdown()
