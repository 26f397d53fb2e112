"""A Sphinx extension: a ruin code block becomes a calculator, or in LaTeX its figure with a link."""

import hashlib
import shutil
import subprocess
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError
from sphinx.util.osutil import relative_uri

FOLDER = Path(__file__).parent
SCRIPT = "_static/ruin.js"


def embed(block: nodes.Element, *flags: str) -> str:
    words = ["node", str(FOLDER / "ruin-calculator.mjs"), "embed", "-", *flags]
    done = subprocess.run(words, input=block.astext(), capture_output=True, encoding="utf-8")
    if done.returncode != 0:
        raise ExtensionError(f"{block.source}:{block.line}: {done.stderr}")
    return done.stdout.strip()


def calculator(app: Sphinx, block: nodes.Element, page: str) -> str:
    address = relative_uri(app.builder.get_target_uri(page), SCRIPT)
    return embed(block, f"--script={address}")


def figure(app: Sphinx, block: nodes.Element) -> list[nodes.Node]:
    name = f"ruin-{hashlib.sha256(block.astext().encode()).hexdigest()[:12]}.pdf"
    embed(block, "--output", str(Path(app.outdir, name)))
    link = embed(block, "--format=link", f"--url={app.config.ruin_url}")
    picture = nodes.raw("", rf"\noindent\includegraphics[width=\linewidth]{{{name}}}\par ", format="latex")
    return [picture, nodes.reference("", "Open this model in the calculator", refuri=link)]


def replace_blocks(app: Sphinx, tree: nodes.document, page: str) -> None:
    for block in list(tree.findall(nodes.literal_block)):
        if block.get("language") == "ruin" and app.builder.format == "html":
            block.replace_self(nodes.raw("", calculator(app, block, page), format="html"))
        elif block.get("language") == "ruin" and app.builder.format == "latex":
            block.replace_self(nodes.paragraph("", "", *figure(app, block)))


def copy_script(app: Sphinx) -> None:
    if app.builder.format == "html":
        copy = Path(app.outdir, SCRIPT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(FOLDER / "ruin.js", copy)


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_config_value("ruin_url", "ruin.html", "env")
    app.connect("builder-inited", copy_script)
    app.connect("doctree-resolved", replace_blocks)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
