"""The functions of check.html, called in Chromium on many files at once."""

import base64
import json
from pathlib import Path

from tests.support.browser import reported
from tests.support.command import run


def in_the_page(script, **data):
    """What a script returns, when it runs in the page with `data` as its constants."""
    given = "".join(f"const {name} = {json.dumps(value)};" for name, value in data.items())
    body = f"""{given.replace("<", chr(92) + "u003c")}
        const report = found => document.body.textContent = JSON.stringify(found);
        (async () => {{ {script} }})().then(report);"""
    page = run("sample", "check.html").stdout.replace("</body>", f"<script>{body}</script></body>")
    return reported(page, waits=True)


def findings_on(cases):
    """The page's findings on each case, which has each file's bytes by its path."""
    script = """const found = [], bytes = text => Uint8Array.from(atob(text), c => c.charCodeAt(0));
        for (const files of cases) {
          const given = files.map(([path, text]) => new GivenFile(path, bytes(text)));
          found.push(await checkFiles(given));
        }
        return found;"""
    encoded = [[(path, base64.b64encode(data).decode()) for path, data in c.items()] for c in cases]
    return in_the_page(script, cases=encoded)


def findings_on_folders(folders):
    files = [[path for path in Path(folder).rglob("*") if path.is_file()] for folder in folders]
    return findings_on([{path.as_posix(): path.read_bytes() for path in paths} for paths in files])
