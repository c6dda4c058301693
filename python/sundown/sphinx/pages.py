"""Records what each page describes, declares and shows, as it is read. Sphinx keeps the records between builds."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, Iterable, Tuple

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms import SphinxTransform
from sphinx.util import logging

from .directives import AUTOMATIC, DirectiveFault, placeholder
from .notices import entries_for, notice_of
from .objects import (
    Described,
    ancestors_of,
    context_of,
    described_by,
    description_around,
    module_at,
    owners_of,
    parent_of,
)
from .registry import source_of
from .sources import source_line_of
from .tables import groups_for, options_of
from .version_directives import DECLARED

KEY = "sundown:key"
"""The attribute by which a node is found again when its page is written."""

Key = Tuple[str, int]
"""A page, and a number that rises through it."""

_logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Place:
    """A node at which a notice is shown, or may be."""

    key: Key
    owners: list[Described]
    description: Key | None
    """The description that it is, or stands in."""
    location: str
    """For a warning."""


@dataclass(frozen=True)
class Declaration(Place):
    """A ``deprecated`` or ``deprecated-removed`` directive."""

    request: dict[str, Any]


@dataclass(frozen=True)
class Mention(Place):
    """A ``deprecation`` directive."""

    wanted: str | None
    is_indexed: bool
    is_automatic: bool


@dataclass(frozen=True)
class Table(Place):
    kind: str
    options: dict[str, str]


@dataclass
class Page:
    modules: list[Described] = field(default_factory=list)
    descriptions: list[Place] = field(default_factory=list)
    declarations: list[Declaration] = field(default_factory=list)
    mentions: list[Mention] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    urls: dict[str, str] = field(default_factory=dict)
    """Its link targets, such as ``.. _manual: https://...``, which the text of an option may use."""
    registry_digest: str | None = None
    """Set if reading the page depended on the registry."""


def pages_of(env: BuildEnvironment) -> dict[str, Page]:
    pages: dict[str, Page] = vars(env).setdefault("sundown_pages", {})
    return pages


def page_of(env: BuildEnvironment) -> Page:
    return pages_of(env).setdefault(env.docname, Page())


def purge(_app: Sphinx, env: BuildEnvironment, docname: str) -> None:
    pages_of(env).pop(docname, None)


def merge(_app: Sphinx, env: BuildEnvironment, docnames: Iterable[str], other: BuildEnvironment) -> None:
    pages_of(env).update({name: pages_of(other)[name] for name in docnames if name in pages_of(other)})


def read_with_older_registry(app: Sphinx, *_changes: object) -> list[str]:
    current = (None, source_of(app.config).registry.digest)
    return [name for name, page in pages_of(app.env).items() if page.registry_digest not in current]


class RecordPage(SphinxTransform):
    """Also expands the notices of the registry's own entries, so that Sphinx reads their prose as part of the page."""

    default_priority = 200

    def apply(self, **_: Any) -> None:
        self.page = page_of(self.env)
        self.count = 0
        introduced: Described | None = None
        for node in list(self.document.findall(nodes.Element)):
            module = module_at(node)
            if module:
                self.page.modules.append(module)
            if module or isinstance(node, (nodes.section, addnodes.desc)):
                introduced = module
            if isinstance(node, addnodes.desc):
                place = self._place(node, described_by(node))
                self.page.descriptions.append(replace(place, description=place.key))
            elif DECLARED in node:
                self._record_declaration(node, introduced)
            elif isinstance(node, placeholder):
                self._record_placeholder(node)
            elif isinstance(node, nodes.target) and "refuri" in node:
                self.page.urls.update({name: node["refuri"] for name in node["names"]})

    def _place(self, node: nodes.Element, owners: list[Described]) -> Place:
        self.count += 1
        node[KEY] = (self.env.docname, self.count)
        around = description_around(node)
        location = logging.get_node_location(node) or self.env.docname
        return Place(node[KEY], owners, None if around is None else around[KEY], location)

    def _record_declaration(self, node: nodes.Element, introduced: Described | None) -> None:
        written, module = node.attributes.pop(DECLARED)
        owners = owners_of(node, module)
        if introduced and [each.qualified for each in owners] == [introduced.qualified]:
            owners = [introduced]
        request = {
            **written,
            "source": source_line_of(node, written, str(self.env.srcdir)),
            "owners": [vars(each) for each in owners],
            "context": context_of(node, introduced),
        }
        self.page.declarations.append(Declaration(**vars(self._place(node, owners)), request=request))

    def _record_placeholder(self, node: placeholder) -> None:
        source = source_of(self.config)
        try:
            if node["kind"] == "deprecation":
                self.page.registry_digest = source.registry.digest
                self._record_mention(node)
            else:
                # Only to find a faulty option. The rows depend on every page.
                groups_for(node["kind"], options_of(node), source.registry)
                place = self._place(node, [])
                self.page.tables.append(Table(**vars(place), kind=node["kind"], options=options_of(node)))
        except DirectiveFault as fault:
            _logger.warning("%s", fault, location=node, type="sundown", subtype=node["kind"])
            parent_of(node).replace(node, node.children)

    def _record_mention(self, node: placeholder) -> None:
        source = source_of(self.config)
        owners = owners_of(node, node["module"])
        is_automatic = AUTOMATIC in node["options"]
        is_indexed = not {"no-index", "noindex"} & set(node["options"])

        def record(shown: nodes.Element, wanted: str | None) -> None:
            place = vars(self._place(shown, owners))
            self.page.mentions.append(Mention(**place, wanted=wanted, is_indexed=is_indexed, is_automatic=is_automatic))

        # Autosummary puts the start of a docstring into a table.
        if is_automatic and any(isinstance(each, nodes.table) for each in ancestors_of(node)):
            parent_of(node).remove(node)
            return
        try:
            entries = entries_for(node["argument"], owners, source.registry)
        except DirectiveFault:
            if source.command is None:
                raise
            # A directive on any page may yet declare it.
            record(node, node["argument"])
            return
        notices = [notice_of(entry, node) for entry in entries]
        notices[-1].extend(node.children)
        parent_of(node).replace(node, list(notices))
        for notice, entry in zip(notices, entries):
            record(notice, entry.id)
