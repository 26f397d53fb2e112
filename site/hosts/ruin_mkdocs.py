"""Hooks for MkDocs: a fenced ruin block becomes a calculator."""

import re
import shutil
import subprocess
from pathlib import Path

from mkdocs.exceptions import PluginError
from mkdocs.structure.pages import Page
from mkdocs.utils import get_relative_url

FOLDER = Path(__file__).parent
SCRIPT = "assets/ruin.js"
# Every fence is matched, so that a ruin block that is quoted inside another stays text.
FENCE = re.compile(
    r"^(?P<indent>[ >]*)(?P<fence>`{3,}|~{3,}) *(?P<language>[^`\n]*)\n(?P<block>.*?)^[ >]*(?P=fence) *$", re.M | re.S
)
# Markdown would change the HTML of an indented calculator, so a word holds its place until the page is rendered.
PLACE = re.compile(r"(?:<p>)?ruincalculator(\d+)x(?:</p>)?")

calculators: list[str] = []


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    def replace(found: re.Match[str]) -> str:
        if found["language"].strip() != "ruin":
            return found[0]
        address = get_relative_url(SCRIPT, page.url)
        words = ["node", str(FOLDER / "ruin-calculator.mjs"), "embed", "-", f"--script={address}"]
        block = re.sub(r"(?m)^[ >]+", "", found["block"])
        done = subprocess.run(words, input=block, capture_output=True, encoding="utf-8")
        if done.returncode != 0:
            raise PluginError(f"{page.file.src_path}: {done.stderr}")
        calculators.append(done.stdout)
        return "\n".join(found["indent"] + line for line in ["", f"ruincalculator{len(calculators) - 1}x", ""])

    calculators.clear()
    return FENCE.sub(replace, markdown)


def on_page_content(html: str, **_: object) -> str:
    return PLACE.sub(lambda found: calculators[int(found[1])], html)


def on_post_build(config: dict[str, str], **_: object) -> None:
    copy = Path(config["site_dir"], SCRIPT)
    copy.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(FOLDER / "ruin.js", copy)
