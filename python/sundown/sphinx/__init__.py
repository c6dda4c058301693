"""A Sphinx extension that shows the entries of a registry, from the JSON that ``sundown registry export`` writes.

It words nothing itself, so a notice reads the same in the docs, the terminal and the editor.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from .directives import DeprecationDirective, DeprecationsDirective, RemovalsDirective
from .expand import ExpandPlaceholders
from .markup import keep_text_of_optional_reference
from .published import registry_of
from .tables import drop_link_to_absent_notice

__all__ = ["setup"]

_STATIC = Path(__file__).parent / "static"


def _configure(app: Sphinx, config: Config) -> None:
    config["sundown_registry"] = str(Path(app.confdir or app.srcdir, config.sundown_registry))
    config["html_static_path"] = [*config.html_static_path, str(_STATIC)]
    registry_of(config)  # A missing or faulty file stops the build before anything is read.


def _publish(app: Sphinx, exception: Exception | None) -> None:
    if exception is not None or app.builder.format != "html" or app.builder.name == "epub":
        return
    registry = registry_of(app.config)
    Path(app.outdir, "deprecations.json").write_bytes(registry.text.encode())
    Path(app.outdir, "deprecations.csv").write_bytes(registry.csv.encode())


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_config_value("sundown_registry", "deprecations.json", "env", [str, type(Path())])
    app.add_directive("deprecation", DeprecationDirective)
    app.add_directive("deprecations", DeprecationsDirective)
    app.add_directive("removals", RemovalsDirective)
    app.add_transform(ExpandPlaceholders)
    app.add_css_file("sundown.css")
    app.connect("config-inited", _configure)
    # Before intersphinx, which might find a notice of the same id in another project.
    app.connect("missing-reference", drop_link_to_absent_notice, priority=100)
    app.connect("missing-reference", keep_text_of_optional_reference, priority=950)
    app.connect("build-finished", _publish)
    return {"version": "0.1.0", "env_version": 1, "parallel_read_safe": True, "parallel_write_safe": True}
