import os
import re
import shutil
import subprocess
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from matplotlib.image import imread
from support import run

pytestmark = pytest.mark.usefixtures("folder")
HOSTILE = '</title><script>document.title="ran"</script> $x^$ 弦杆'
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href", "xlink:href")]

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize(
    ("arguments", "name", "labels"),
    [
        (
            ["sleeved", "sleeved.toml"],
            "sleeved.out/load_displacement",
            "first contact,line contact,first yield,peak,design load",
        ),
        (["scolumn", "scolumn.toml"], "scolumn.out/shape", "bar,contact,position [mm]"),
        (["arch", "arch.toml"], "arch.out/sketch", "brace,vertical 15.00 kN/m,mode"),
        (["section", "UPN 200"], "section.out/section", "centroid,shear centre"),
        (
            ["sweep", "arch.toml", "--vary=arch.angle=30:90:3", "--vary=arch.section=IPE 400,IPE 500"],
            "arch.out/sweep",
            "IPE 400,utilisation",
        ),
    ],
)
def test_a_plot_is_drawn_with_its_marks(arguments, name, labels):
    run(*arguments, "--plot")
    text = "".join(ElementTree.parse(f"{name}.svg").getroot().itertext())
    assert [label for label in labels.split(",") if label not in text] == []
    assert 0.01 < (imread(f"{name}.png")[..., :3] < 0.95).any(axis=2).mean() < 0.5


@pytest.mark.parametrize("kind", ["sleeved", "scolumn", "arch"])
def test_the_report_is_complete_offline_and_keeps_text_as_text(kind, folder):
    run(kind, f"{kind}.toml", "--report", "--set", f"title={HOSTILE}")
    page = Page((folder / f"{kind}.out" / "report.html").read_text(encoding="utf-8"))
    assert "script" not in page.tags
    assert page.tags.count("svg") >= 5
    assert page.tags.count("mfrac") >= 2
    assert not re.search(r"general_method|first_yield|gamma_m|load\.0", page.text.partition("Case file")[0])
    assert all(link.startswith(("#", "data:")) for link in page.links)
    for part in (
        HOSTILE,
        "PASS",
        "Checks",
        "(default)",
        "Assumptions",
        "Working of the checks",
        "Not checked",
        (folder / f"{kind}.toml").read_text(),
    ):
        assert part in page.text


@pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="needs Chromium")
def test_chromium_shows_the_report_and_prints_it_on_a4(folder):
    run("arch", "arch.toml", "--report", "--set", f"title={HOSTILE}")
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    browser = [
        CHROMIUM,
        *flags.split(),
        "--disable-component-update",
        "--disable-sync",
        f"--user-data-dir={folder}/profile",
    ]
    browser += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    address = (folder / "arch.out" / "report.html").as_uri()
    shown = subprocess.run([*browser, "--dump-dom", address], capture_output=True, check=True, timeout=120).stdout
    assert "PASS" in Page(shown.decode()).text
    assert b"<title>ran" not in shown
    subprocess.run(
        [*browser, f"--print-to-pdf={folder}/sheet.pdf", address], capture_output=True, check=True, timeout=120
    )
    pages = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", (folder / "sheet.pdf").read_bytes())
    assert 3 <= len(pages) <= 12
    assert {(round(float(width)), round(float(height))) for width, height in pages} == {(595, 842)}
