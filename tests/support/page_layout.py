"""Measuring pages as Chromium lays them out at a phone's width."""

import html

from tests.support.browser import reported

# Each page is framed at a phone's width, with its scripts switched off.
MEASURE = """<script>onload = () => { document.body.textContent = JSON.stringify(
  [...document.querySelectorAll("iframe")].map(({contentDocument: page}) => ({
    headline: page.querySelector("h1").textContent,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    fetched: page.defaultView.performance.getEntriesByType("resource").length,
    bold: page.querySelectorAll("b").length,
    figures: [...page.querySelectorAll("figure > svg")].map(svg => svg.getBBox().height > 50),
    smallest: Math.min(99, ...[...page.querySelectorAll("figure > svg text")].map(text =>
      parseFloat(page.defaultView.getComputedStyle(text).fontSize) * text.getScreenCTM().a)),
    cutOff: [...page.querySelectorAll(".wide")].filter(t => t.scrollWidth > t.clientWidth).length,
    clipped: [...page.querySelectorAll("figure > svg text")].filter(text => {
      const [inner, outer] = [text, text.closest("svg")].map(e => e.getBoundingClientRect());
      return inner.left < outer.left - 1 || inner.right > outer.right + 1;
    }).map(text => text.textContent),
  }))) }</script>"""


def measured(pages):
    frames = [
        f'<iframe sandbox="allow-same-origin" width="360" srcdoc="{html.escape(text)}"></iframe>'
        for text in pages
    ]
    found = reported('<meta charset="utf-8">' + MEASURE + "".join(frames))
    for layout in found:
        assert (layout["overflow"], layout["fetched"], layout["clipped"]) == (0, 0, [])
        assert all(layout["figures"]) and layout["smallest"] >= 11 and not layout["cutOff"]
    return found
