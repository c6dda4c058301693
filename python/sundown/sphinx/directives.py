"""The directives that show entries. Each leaves a placeholder, as the object around it is not known yet."""

from __future__ import annotations

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.util.docutils import SphinxDirective

AUTOMATIC = "automatic"
"""The option of the directives that this extension adds to docstrings itself."""


class DirectiveFault(Exception):
    """What the directive asks for cannot be shown. The message is for the author."""


class placeholder(nodes.Element):
    """Stands where a notice or a table will be. ``kind`` is the name of the directive."""


class _RegistryDirective(SphinxDirective):
    kind: str
    optional_arguments = 1

    def run(self) -> list[nodes.Node]:
        node = placeholder(
            kind=self.kind,
            argument=self.arguments[0] if self.arguments else None,
            options=dict(self.options),
            module=self.env.ref_context.get("py:module"),
        )
        self.set_source_info(node)
        if self.content:
            self.state.nested_parse(self.content, self.content_offset, node)
        return [node]


class DeprecationDirective(_RegistryDirective):
    """``.. deprecation:: ID``: the notice of one entry, or of all the entries for the object being described."""

    kind = "deprecation"
    has_content = True
    option_spec = {"no-index": directives.flag, "noindex": directives.flag, AUTOMATIC: directives.flag}


class DeprecationsDirective(_RegistryDirective):
    """``.. deprecations::``: a table for each version that deprecated something."""

    kind = "deprecations"
    final_argument_whitespace = True
    option_spec = {"version": directives.unchanged_required, "domain": directives.unchanged_required}


class RemovalsDirective(DeprecationsDirective):
    """``.. removals::``: a table for each version that removes something."""

    kind = "removals"
