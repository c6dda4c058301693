"""Runs on 3.6 to 3.9."""

import collections
from collections import Mapping, OrderedDict

print(isinstance(OrderedDict(), Mapping))
print(collections.AsyncGenerator)
print(collections.AsyncIterable)
print(collections.AsyncIterator)
print(collections.Awaitable)
print(collections.Callable)
print(collections.Collection)
print(collections.Container)
print(collections.Coroutine)
print(collections.Generator)
print(collections.Hashable)
print(collections.ItemsView)
print(collections.Iterable)
print(collections.Iterator)
print(collections.KeysView)
print(collections.MappingView)
print(collections.MutableMapping)
print(collections.MutableSequence)
print(collections.MutableSet)
print(collections.Reversible)
print(collections.Sequence)
print(collections.Set)
print(collections.Sized)
print(collections.ValuesView)
