"""Leave out Thebe's scripts. The book does not use it, and Jupyter Book includes it twice."""

from typing import Any

from sphinx.application import Sphinx


def remove(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes.get('body')}"
    ]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", remove, priority=900)
    return {"parallel_read_safe": True}
