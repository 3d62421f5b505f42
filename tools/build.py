"""Build the book: run the chapters whose results are stale, and write the pages that changed."""

import shutil
from hashlib import sha256

from jupyter_book.cli.main import main as jupyter_book

import chapters
from results import ROOT

HTML = ROOT / "_build" / "html"
DOCTREES = ROOT / "_build" / ".doctrees"
STRICT = ["--warningiserror", "--keep-going", "--nitpick", "--quiet"]
# What can change every page without Sphinx noticing.
SETUP = "_*.yml", "_ext/*.py", "_ext/templates/*", "_static/*", "manual/*.bib", "requirements.txt"


def main() -> None:
    chapters.check()
    files = [path for pattern in SETUP for path in sorted(ROOT.glob(pattern))]
    setup = sha256(b"".join(path.read_bytes() for path in files)).hexdigest()
    # Sphinx warns about a page only as it reads it, so it may skip pages only after a clean build.
    stamp = DOCTREES / "last-clean-build"
    if not stamp.exists() or stamp.read_text(encoding="utf-8") != setup:
        shutil.rmtree(DOCTREES, ignore_errors=True)
    if not stamp.exists() or any(HTML.glob("*.pdf")):  # the pages would link to an outdated PDF
        shutil.rmtree(HTML, ignore_errors=True)
    stamp.unlink(missing_ok=True)
    jupyter_book(["build", str(ROOT), *STRICT], standalone_mode=False)  # exits if it fails
    stamp.write_text(setup, encoding="utf-8")


if __name__ == "__main__":
    main()
