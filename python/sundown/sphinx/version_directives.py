"""``.. deprecated::`` and ``.. deprecated-removed::``, which options make into whole entries."""

from __future__ import annotations

from typing import Any, Callable, Dict

from docutils import nodes
from docutils.parsers.rst import directives
from docutils.statemachine import StringList
from packaging.version import InvalidVersion, Version
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.domains.changeset import VersionChange
from sphinx.locale import _
from sphinx.util.docutils import SphinxDirective

from .directives import placeholder

DECLARED = "sundown:declared"
"""The attribute in which a directive's first node keeps what was written, until the page is recorded."""

_REMOVAL_STATES = {
    "notscheduled": "removal not yet scheduled",
    "notplanned": "no removal planned",
    "tbd": "removal to be decided",
}


class _AnyOption(Dict[str, Callable[[str], Any]]):
    """Takes every option as text. The ``sundown`` command knows which there are, and what each needs."""

    def __bool__(self) -> bool:
        return True

    def __missing__(self, _name: str) -> Callable[[str], Any]:
        return lambda text: text or ""


class _DeprecatedRemoved(VersionChange):
    """What ``deprecated-removed`` shows without options, in a project that has no such directive of its own."""

    arguments: list[str]

    def run(self) -> list[nodes.Node]:
        deprecated, removed, *words = self.arguments
        self.name, self.arguments = "deprecated", [deprecated, *words]
        result = super().run()
        label = next(iter(result[0].findall(nodes.inline)))
        label[:] = [nodes.Text(self._heading(deprecated, removed) + (": " if words or self.content else "."))]
        return result

    def _heading(self, deprecated: str, removed: str) -> str:
        since = str(_("Deprecated since version %s") % deprecated)
        if removed in _REMOVAL_STATES:
            return f"{since}, {_REMOVAL_STATES[removed]}"
        try:
            is_past = Version(removed) <= Version(str(self.config.version or self.config.release))
        except InvalidVersion:
            is_past = False
        return f"{since}, {'removed' if is_past else 'will be removed'} in version {removed}"


class _Declaring(SphinxDirective):
    """Without options, it leaves the rendering to the directive that had its name before."""

    has_content = True
    optional_arguments = 1
    final_argument_whitespace = True
    option_spec = _AnyOption()
    plain: Any

    def run(self) -> list[nodes.Node]:
        own_options = self.plain.option_spec or {}
        options = {name: value for name, value in self.options.items() if name not in own_options}
        written = {
            "name": self.name.lower(),
            "argument": " ".join(self.arguments),
            "options": options,
            "content": "\n".join(self.content),
        }
        if options:
            # The first child is the heading, for a directive that turns out to be faulty.
            heading = self._render(self.arguments[: self.required_arguments], StringList())
            result: list[nodes.Node] = [placeholder("", heading[0], *self._own_content(), kind="declaration")]
        else:
            result = self._render(self.arguments, self.content)
        if result and isinstance(result[0], nodes.Element):
            self.set_source_info(result[0])
            result[0][DECLARED] = (written, self.env.ref_context.get("py:module"))
        return result

    def _render(self, arguments: list[str], content: StringList) -> list[nodes.Node]:
        known = self.plain.option_spec or {}
        options = {name: known[name](value or None) for name, value in self.options.items() if name in known}
        rest = (self.lineno, self.content_offset, self.block_text, self.state, self.state_machine)
        return list(self.plain(self.name, list(arguments), options, content, *rest).run())

    def _own_content(self) -> list[nodes.Node]:
        holder = addnodes.desc_content()
        for words in self.arguments[self.required_arguments:]:
            inline, messages = self.state.inline_text(words, self.lineno)
            holder.extend([nodes.paragraph(words, "", *inline), *messages])
        self.state.nested_parse(self.content, self.content_offset, holder)
        return list(holder.children)


def register(app: Sphinx) -> None:
    known = getattr(directives, "_directives")
    # Sphinx 9 adds `version-deprecated` as another name for `deprecated`.
    for name, versions in {"deprecated": 1, "version-deprecated": 1, "deprecated-removed": 2}.items():
        plain = known.get(name, _DeprecatedRemoved if versions == 2 else None)
        if isinstance(plain, type) and not issubclass(plain, _Declaring):
            wrapper = type("Declaring", (_Declaring,), {"plain": plain, "required_arguments": versions})
            app.add_directive(name, wrapper, override=True)
