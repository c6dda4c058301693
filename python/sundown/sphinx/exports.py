"""Writes the published JSON, its schema and the CSV beside the HTML pages."""

from __future__ import annotations

import copy
import json
from pathlib import Path
from typing import Any
from urllib.parse import quote

from sphinx.application import Sphinx

from .plan import Plan, Showing, plan_of
from .registry import source_of


def write(app: Sphinx, exception: Exception | None) -> None:
    if exception is not None or app.builder.format != "html" or app.builder.name == "epub":
        return
    source, plan = source_of(app.config), plan_of(app.config)
    # A JSON that the author has exported is changed only to add entries, or links that work from anywhere.
    is_complete = plan.registry.entries.keys() == source.registry.entries.keys() and not app.config.html_baseurl
    text = source.text if source.text is not None and is_complete else _as_json(_with_links(app, plan))
    Path(app.outdir, "deprecations.json").write_bytes(text.encode())
    Path(app.outdir, "deprecations.csv").write_bytes(plan.registry.document["csv"].encode())
    if plan.schema is not None:
        Path(app.outdir, "deprecations.schema.json").write_bytes(_as_json(plan.schema).encode())


def _as_json(document: object) -> str:
    return json.dumps(document, indent=2) + "\n"


def _with_links(app: Sphinx, plan: Plan) -> dict[str, Any]:
    document = copy.deepcopy(plan.registry.document)
    # Their paths lead from where the JSON was exported to.
    document["metadata"].pop("inputs", None)
    for key, record in document["deprecations"].items():
        linked = plan.linked.get(key)
        if linked:
            record["url"] = _url(app, linked[0])
            record["links"] = {
                target: {"url": _url(app, _best_for(target, linked)), "source": record["source"]}
                for target in record["targets"]
            }
    return document


def _best_for(target: str, linked: list[Showing]) -> Showing:
    """The notice in the target's own description, if there is one."""
    return next((each for each in linked if any(o.qualified == target for o in each.place.owners)), linked[0])


def _url(app: Sphinx, showing: Showing) -> str:
    builder, base = app.builder, app.config.html_baseurl
    if builder.name == "singlehtml":
        page = app.config.root_doc + getattr(builder, "out_suffix")
    else:
        page = builder.get_target_uri(showing.place.key[0])
    return f"{base.rstrip('/') + '/' if base else ''}{page}#{quote(showing.anchor or '')}"
