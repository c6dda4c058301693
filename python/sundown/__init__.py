"""Marks for what PEP 702 cannot deprecate: single parameters, constants and attributes.

``sundown check`` reads the marks without running anything. Only ``deprecate_arg`` also warns at run time.
"""

from __future__ import annotations

import functools
import inspect
import sys
import types
import warnings
from typing import TYPE_CHECKING, Annotated, Any, Callable, Mapping, NamedTuple, TypeVar, cast

__all__ = ["Deprecated", "deprecate_arg", "deprecated_arg"]

_T = TypeVar("_T")
_F = TypeVar("_F", bound=Callable[..., Any])
_Passes = Callable[[int, Mapping[str, object]], bool]


class _Mark(NamedTuple):
    message: str

    def __repr__(self) -> str:
        return f"deprecated({self.message!r})"


if TYPE_CHECKING:
    # No other form takes a string as its second argument and leaves the first as it is.
    from typing import Annotated as Deprecated
else:

    class Deprecated:
        """``Deprecated[T, "why"]`` is ``T``, and deprecates the parameter, variable or attribute that it annotates."""

        def __new__(cls, *args: object, **kwargs: object) -> Deprecated:
            raise TypeError('Deprecated is an annotation: write Deprecated[T, "why"]')

        def __class_getitem__(cls, item: object) -> object:
            parts = item if isinstance(item, tuple) else (item, "")
            if len(parts) != 2 or not isinstance(parts[1], str):
                raise TypeError('Deprecated takes a type and a message: write Deprecated[T, "why"]')
            return Annotated[parts[0], _Mark(parts[1])]


def deprecated_arg(default: _T, message: str = "") -> _T:
    """As a parameter's default, deprecates passing that parameter. Returns ``default`` itself."""
    return default


def deprecate_arg(**messages: str) -> Callable[[_F], _F]:
    """Deprecates the named parameters. A call that passes one raises a ``DeprecationWarning`` at the caller's line."""
    if not messages or not all(isinstance(message, str) for message in messages.values()):
        raise TypeError('deprecate_arg takes a message for each parameter: write @deprecate_arg(name="why")')

    def decorate(function: _F) -> _F:
        return cast(_F, _warning_on(function, messages))

    return decorate


def _warning_on(function: Any, messages: Mapping[str, str]) -> object:
    if isinstance(function, (classmethod, staticmethod)):
        return type(function)(cast(Any, _warning_on(function.__func__, messages)))
    if isinstance(function, type) or not callable(function):
        raise TypeError(f"deprecate_arg decorates a function or a method, such as __init__, and not {function!r}")
    title = getattr(function, "__qualname__", repr(function))
    signature = inspect.signature(function)
    notices = [
        (_passes(name, signature, title), f"The parameter {name!r} of {title}() is deprecated", message)
        for name, message in messages.items()
    ]

    def wrapper(*args: object, **kwargs: object) -> object:
        for passes, notice, message in notices:
            if passes(len(args), kwargs):
                warnings.warn(f"{notice}: {message}" if message else notice, DeprecationWarning, _caller_level())
        return function(*args, **kwargs)

    kinds = (inspect.iscoroutinefunction, inspect.isgeneratorfunction, inspect.isasyncgenfunction)
    if not any(is_kind(function) for is_kind in kinds):
        return functools.update_wrapper(wrapper, function)
    suspending = _Suspending(function)
    functools.update_wrapper(suspending, function)
    suspending.wrapper = wrapper
    return suspending


def _passes(name: str, signature: inspect.Signature, title: str) -> _Passes:
    """Tells from the number of positional arguments, and from the keywords, whether a call passes the parameter."""
    parameters = signature.parameters
    if name not in parameters:
        if any(other.kind is other.VAR_KEYWORD for other in parameters.values()):
            return lambda count, keywords: name in keywords
        raise TypeError(f"deprecate_arg: {title}() has no parameter {name!r}")
    parameter = parameters[name]
    index = list(parameters).index(name)
    keyword_kinds = (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY)
    named = {key for key, other in parameters.items() if other.kind in keyword_kinds}
    if parameter.kind is parameter.VAR_KEYWORD:
        return lambda count, keywords: not named.issuperset(keywords)
    has_position = parameter.kind is not parameter.KEYWORD_ONLY
    return lambda count, keywords: (has_position and count > index) or (name in named and name in keywords)


def _caller_level() -> int:
    """The ``stacklevel`` of the first frame outside this module, however many of its decorators are stacked."""
    level = 1
    frame = sys._getframe(1)
    while frame.f_globals is globals() and frame.f_back:
        level += 1
        frame = frame.f_back
    return level


class _Suspending(functools.partial):  # type: ignore[type-arg]
    """Wraps a coroutine or generator function.

    A wrapper of the same kind would warn only once it is resumed, far from the call, and a plain one would hide the
    kind from frameworks that dispatch on it. ``inspect`` looks through a ``partial``, so this does neither.
    """

    __qualname__: str
    wrapper: Callable[..., object]

    def __call__(self, /, *args: object, **kwargs: object) -> object:
        return self.wrapper(*args, **kwargs)

    def __get__(self, instance: object, owner: object = None) -> object:
        return self if instance is None else types.MethodType(self, instance)

    def __reduce__(self) -> str:
        return self.__qualname__
