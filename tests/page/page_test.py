"""Opens what `--format html` writes in headless Chromium.

With SCREENSHOTS set to a folder, it leaves a picture of each page there.
"""

import json
import os
import shutil
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path

from browser import Browser

FRAME = Path(__file__).parent.parent / "frozen" / "frames-v1"

# The least contrast of any text with what is behind it, as WCAG 2 defines it.
LEAST_CONTRAST = """(() => {
  const light = colour => {
    const [r, g, b] = colour.match(/[\\d.]+/g).map(v => v / 255)
      .map(v => v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const behind = e => {
    const colour = getComputedStyle(e).backgroundColor;
    return colour.endsWith(', 0)') && colour.startsWith('rgba') ? behind(e.parentElement) : colour;
  };
  return Math.min(...[...document.querySelectorAll('body *')].filter(e => e.innerText).map(e => {
    const ratio = light(getComputedStyle(e).color) / light(behind(e));
    return Math.max(ratio, 1 / ratio);
  }));
})()"""


def draw(indices=36, instances=1, first_index=0):
    return struct.pack("<5I", indices, instances, first_index, 0, 0)


def scene(count):
    """Indexed draws of meshes that lie one after another."""
    records, first = [], 0
    for i in range(count):
        indices = 3 * (12 + i * 37 % 200)
        records.append(struct.pack("<5I", indices, 1, first, first // 4, i))
        first += indices
    return records


class PageTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser(os.environ["CHROMIUM"])
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.browser.prefer("light")

    def write(self, name, records):
        (self.folder / name).write_bytes(b"".join(records))

    def show(self, status, *arguments):
        command = [os.environ["CMDSIG"], *map(str, arguments), "-o", "page.html"]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        self.browser.open(self.folder / "page.html")
        self.assertEqual(len(self.browser.seen("Network.requestWillBeSent")), 1)
        self.assertEqual(self.browser.seen("Log.entryAdded"), [])
        self.assertEqual(self.all("script, img, link, iframe"), [])
        dead = "e.hash && !document.getElementById(e.hash.slice(1))"
        self.assertNotIn(True, self.all("a", dead))
        self.picture()

    def picture(self, suffix=""):
        if folder := os.environ.get("SCREENSHOTS"):
            self.browser.screenshot(Path(folder) / f"{self._testMethodName}{suffix}.png")

    def all(self, selector, value="e.textContent"):
        return self.browser.evaluate(
            f"[...document.querySelectorAll({json.dumps(selector)})].map(e => {value})"
        )

    def text(self):
        return self.all("main")[0]

    def tab_to(self, selector):
        for _ in range(20):
            self.browser.press("Tab")
            if self.all(f"{selector}:focus"):
                return
        self.fail(f"Tab does not reach {selector}")

    def show_four_states(self):
        self.write("a.bin", [draw(), draw(instances=0), draw(39), draw(4), draw()])
        schema = "signature S (topology = triangle_list) { draw_indexed; }"
        self.write("s.cmdsig", [schema.encode()])
        self.show(1, "validate", "s.cmdsig", "a.bin", "--indices", 36, "--no-hints")

    def test_leads_with_the_cause(self):
        """Its screenshot is docs/images/report.png."""
        self.write("draws.bin", [record + bytes(4) for record in scene(60)])
        self.write("draw.cmdsig", [b"signature Draw (topology = triangle_list) { draw_indexed; }"])
        self.show(1, "validate", "draw.cmdsig", "draws.bin", "--vertices", 6000, "--instances", 60)
        self.assertRegex(self.all(".lead")[0], r"Likely cause\s.*\b24\b")

    def test_marks_states_fields_and_bytes(self):
        self.show_four_states()
        states = ["live", "idle", "error", "warning", "live"]
        self.assertEqual(self.all(".strip a", "e.className"), states)
        self.assertEqual(self.all("tr[id]", "e.className"), states)
        self.assertEqual(self.all("tr.error mark"), ["39", "27000000"])
        self.assertRegex(self.all("tr.error + .why")[0], "^index-range .*38")
        self.assertIn("vertex-range needs --vertices", self.text())

    def test_works_by_keyboard(self):
        self.show_four_states()
        self.tab_to("details a")
        self.browser.press("Enter")
        self.assertEqual(self.all("tr:target th"), ["2"])
        self.show_four_states()
        self.tab_to("summary")
        self.browser.press("Enter")
        self.assertTrue(self.all("details", "e.open")[0])
        self.tab_to("input")
        self.browser.press(" ")
        self.assertEqual(self.all("tr[id]", "e.checkVisibility()"), [0, 0, 1, 1, 0])
        self.tab_to(".scroll")

    def test_is_legible_in_light_and_dark(self):
        self.show_four_states()
        backgrounds = set()
        for scheme in ("light", "dark"):
            self.browser.prefer(scheme)
            backgrounds.update(self.all("body", "getComputedStyle(e).backgroundColor"))
            self.assertGreaterEqual(self.browser.evaluate(LEAST_CONTRAST), 4.5, scheme)
            self.picture(scheme)
        self.assertEqual(len(backgrounds), 2)

    def test_holds_the_faulty_of_a_million(self):
        records = [draw()] * 600_000 + [draw(0)] * 400_000
        records[123_456] = records[599_999] = draw(39)
        self.write("a.bin", records)
        self.show(1, "validate", "draw_indexed", "a.bin", "--indices", 36)
        self.assertEqual(self.all("tr.error th"), ["123456", "599999"])
        self.assertEqual(len(self.all(".strip .error")), 2)
        self.assertEqual(self.all(".key span")[:2], ["599,998 live", "400,000 idle"])
        sampled = len(self.all("tr.live, tr.idle"))
        self.assertIn(f"sample of {sampled} of the 999,998", self.text())

    def test_stays_small_when_all_are_faulty(self):
        self.write("a.bin", [draw(39)] * 999_999 + [draw(3, 2**32 - 1)])
        self.show(1, "validate", "draw_indexed", "a.bin", "--indices", 36)
        rows = self.all("tr[id] th")
        self.assertEqual(rows[-1], "999999", "each rule has a row")
        self.assertIn(f"first {len(rows)} of 1,000,000 faulty", self.text())
        self.assertLess(len(self.all("*", "0")), 20_000)

    def test_keeps_the_faulty_field_and_the_calls_of_a_wide_record(self):
        schema = b"struct S { u32 ids[16000] (max = 5); dispatch a; dispatch b; }"
        self.write("s.cmdsig", [schema])
        ids = [1] * 16_000
        ids[9000] = 7
        self.write("a.bin", [struct.pack("<16006I", *ids, 1, 2, 3, 4, 5, 6)])
        self.show(1, "validate", "s.cmdsig", "a.bin")
        shown = ["ids[9000]", "a.x", "a.y", "a.z", "b.x", "b.y", "b.z"]
        self.assertEqual(self.all("thead th")[2:-1], shown)
        self.assertEqual(self.all("tr.error mark"), ["7", "07000000"])
        words = self.all(".bytes", "e.innerText")[0].split()
        self.assertEqual(words, ["…", "07000000", "…"] + [f"0{n}000000" for n in range(1, 7)])
        self.assertIn("leaves out 15,999 fields", self.text())

    def test_lists_the_calls_of_a_frame(self):
        for status, command in ((1, "validate"), (0, "dump")):
            self.show(status, command, FRAME)
            self.assertEqual(self.all("td > a"), ["call 0 (opaque)", "call 1 (shadows)", "call 2"])
            self.assertEqual(self.all(".why b"), ["cbv-alignment", "index-value", "dispatch-limit"])
            self.assertIn("2 calls not checked", self.text())
        self.show(0, "dump", FRAME, "--call", 1)
        self.assertEqual(self.all("tr.error td")[0], "1044")

    def test_keeps_users_text_as_text(self):
        text = "</title><script>alert(1)</script>`<img src=x>`\"'&amp;"
        name = text.replace("/", "")
        frame = Path(shutil.copytree(FRAME, self.folder / name)) / "frame.json"
        contents = json.loads(frame.read_text())
        contents["calls"][0]["label"] = contents["skipped"][0]["reason"] = text
        frame.write_text(json.dumps(contents))
        self.show(1, "validate", name)
        self.assertEqual(self.all("h1"), [name])
        self.assertEqual(self.all("td > a")[0], f"call 0 ({text})")

    def test_dumps_a_range(self):
        self.write("a.bin", scene(100))
        self.show(0, "dump", "draw_indexed", "a.bin", "--records", "7..9")
        self.assertEqual(self.all("tbody th"), ["7", "8", "9"])

    def test_lists_several_buffers(self):
        self.write("clean.bin", [draw()])
        self.write("empty.bin", [])
        self.write("short.bin", [draw(), b"\1\2\3\4\5\6"])
        self.show(1, "validate", "draw_indexed", "clean.bin", "empty.bin", "short.bin")
        self.assertEqual(self.all("td > a")[0], "short.bin")
        self.assertEqual(len(self.all("h2[id]")), 3)

    def test_shows_a_wrong_schema(self):
        self.write("s.cmdsig", [b"signature S { <b>draw; }"])
        self.write("a.bin", [draw()])
        self.show(1, "validate", "s.cmdsig", "a.bin")
        self.assertIn("{ <b>draw; }", self.all("pre")[0])

    def test_inspects(self):
        self.write("a.bin", [bytes(4096)])
        self.show(0, "inspect", "a.bin")
        self.assertIn("cannot tell", self.all(".lead")[0])
        self.write("a.bin", [record + bytes(12) for record in scene(60)])
        self.show(0, "inspect", "a.bin")
        self.assertIn("60 records of draw_indexed at stride 32", self.all(".lead")[0])
        self.assertEqual(self.all(".key .live"), ["60 live"])


if __name__ == "__main__":
    unittest.main()
