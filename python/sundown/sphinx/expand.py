"""As a page is written, puts in the notices, tables and anchors that the plan has for it."""

from __future__ import annotations

from collections import ChainMap
from typing import Any, Mapping

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms.post_transforms import SphinxPostTransform

from .directives import placeholder
from .markup import build_late
from .notices import add_anchor, notice_of
from .objects import parent_of
from .pages import KEY, Key, pages_of
from .plan import Rank, Showing, plan_of
from .tables import tables_for


class ExpandPlaceholders(SphinxPostTransform):
    # Before cross-references are resolved.
    default_priority = 5

    def run(self, **_: Any) -> None:
        self.plan = plan_of(self.config)
        for node in [each for each in self.document.findall(nodes.Element) if KEY in each]:
            key = node.attributes.pop(KEY)
            showings = self.plan.showings.get(key, [])
            if isinstance(node, placeholder):
                self._replace(node, self._expansion(node, key, showings))
            elif isinstance(node, addnodes.desc):
                self._add_to_description(node, showings)
            elif "sundown-notice" in node["classes"]:
                self._finish_notice(node, showings)

    def _replace(self, node: placeholder, result: list[nodes.Node]) -> None:
        # A label before the directive has given it an id.
        labels = [nodes.target(ids=node["ids"])] if node["ids"] else []
        parent_of(node).replace(node, [*labels, *result])

    def _expansion(self, node: placeholder, key: Key, showings: list[Showing]) -> list[nodes.Node]:
        if node["kind"] == "declaration":
            if key in self.plan.showings:
                return [self._notice(each, node, node.children[1:]) for each in showings]
            heading, *content = node.children
            assert isinstance(heading, nodes.Element)
            heading.extend(content)
            return [heading]
        if node["kind"] == "deprecation":
            notices = [self._notice(each, node) for each in showings]
            if notices:
                notices[-1].extend(node.children)
            return list(notices or node.children)
        anchors = {each.entry.id: each.anchor for each in showings if each.anchor and each.rank is Rank.ROW}
        urls = self._urls_of(key, *self.plan.declared_at.values())
        tables = build_late(node, self.env, urls, lambda place: tables_for(place, self.plan.registry, anchors))
        return [self._adopted(each) for each in tables]

    def _add_to_description(self, description: addnodes.desc, showings: list[Showing]) -> None:
        """After the object's own text, and before its members."""
        content = description.children[-1]
        assert isinstance(content, nodes.Element)
        at = next((at for at, child in enumerate(content.children) if isinstance(child, addnodes.desc)), len(content))
        for showing in reversed(showings):
            content.insert(at, self._notice(showing, description))

    def _finish_notice(self, notice: nodes.Element, showings: list[Showing]) -> None:
        """This one was expanded when the page was read."""
        if not showings:
            parent_of(notice).remove(notice)
        elif showings[0].anchor:
            add_anchor(notice, showings[0].anchor)

    def _notice(self, showing: Showing, place: nodes.Element, content: list[nodes.Node] | None = None) -> nodes.Element:
        declared_at = self.plan.declared_at.get(showing.entry.id)
        urls = self._urls_of(declared_at or showing.place.key)
        [notice] = build_late(place, self.env, urls, lambda at: [notice_of(showing.entry, at, not declared_at)])
        assert isinstance(notice, nodes.Element)
        if declared_at:
            notice[1:1] = self._copied_content(declared_at) if content is None else content
        if showing.anchor:
            add_anchor(notice, showing.anchor)
        self._adopted(notice)
        return notice

    def _urls_of(self, *keys: Key) -> Mapping[str, str]:
        """The link targets of the pages that these places are on. The first has precedence."""
        return ChainMap(*(pages_of(self.env)[docname].urls for docname in dict.fromkeys(key[0] for key in keys)))

    def _copied_content(self, key: Key) -> list[nodes.Node]:
        """A directive's own content, for another place than its own."""
        [directive] = [each for each in self.env.get_doctree(key[0]).findall(placeholder) if each.get(KEY) == key]
        for element in directive.findall(nodes.Element):
            element["ids"] = []
        return directive.children[1:]

    def _adopted(self, node: nodes.Node) -> nodes.Node:
        """Makes its links relative to this page."""
        for reference in node.findall(addnodes.pending_xref):
            reference["refdoc"] = self.env.docname
        return node
