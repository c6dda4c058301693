"""A Sphinx extension that shows a project's deprecations, from its registry and from directives in its docs.

It words nothing itself, so a notice reads the same in the docs, the terminal and the editor. A build has three stages:

1. As a page is read, ``pages`` records what it describes, declares and shows.
2. Once all are read, ``plan`` has the ``sundown`` command join that with the registry, and places each notice.
3. As a page is written, ``expand`` fills in what depends on other pages. Then ``exports`` writes the JSON.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from . import autodoc, exports, pages, plan, registry, version_directives
from .directives import DeprecationDirective, DeprecationsDirective, RemovalsDirective
from .expand import ExpandPlaceholders
from .markup import keep_text_of_optional_reference
from .tables import drop_link_to_absent_notice

__all__ = ["setup"]

_STATIC = Path(__file__).parent / "static"


def _configure(app: Sphinx, config: Config) -> None:
    config["html_static_path"] = [*config.html_static_path, str(_STATIC)]
    # By now, every other extension has had its turn to add these.
    version_directives.register(app)
    if config.sundown_autodoc and "sphinx.ext.autodoc" in app.extensions:
        # After napoleon and numpydoc, which would take the directive for part of the last section.
        app.connect("autodoc-process-docstring", autodoc.add_notices, priority=900)


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_config_value("sundown_registry", registry.DEFAULT, "env", [str, type(Path())])
    app.add_config_value("sundown_command", "", "env", [str, list, tuple, type(Path())])
    app.add_config_value("sundown_autodoc", True, "env", [bool])
    app.add_directive("deprecation", DeprecationDirective)
    app.add_directive("deprecations", DeprecationsDirective)
    app.add_directive("removals", RemovalsDirective)
    app.add_transform(pages.RecordPage)
    app.add_post_transform(ExpandPlaceholders)
    app.add_css_file("sundown.css")
    app.connect("config-inited", _configure)
    app.connect("builder-inited", registry.load)
    app.connect("env-get-outdated", pages.read_with_older_registry)
    app.connect("env-purge-doc", pages.purge)
    app.connect("env-merge-info", pages.merge)
    app.connect("env-updated", plan.update)
    # Before intersphinx, which might find a notice of the same id in another project.
    app.connect("missing-reference", drop_link_to_absent_notice, priority=100)
    app.connect("missing-reference", keep_text_of_optional_reference, priority=950)
    app.connect("build-finished", exports.write)
    return {"version": "0.1.0", "env_version": 3, "parallel_read_safe": True, "parallel_write_safe": True}
