def update_wrapper(wrapper, wrapped, *args, **kwargs):
    for name in ("__module__", "__name__", "__qualname__"):
        if hasattr(wrapped, name):
            setattr(wrapper, name, getattr(wrapped, name))
    wrapper.__wrapped__ = wrapped
    return wrapper


def wraps(wrapped, *args, **kwargs):
    return lambda wrapper: update_wrapper(wrapper, wrapped)


def cache(function):
    return function


def lru_cache(maxsize=None, typed=False):
    return maxsize if callable(maxsize) else cache


def singledispatch(function):
    # Which implementation runs depends on what has been registered.
    return _Dispatcher()


singledispatchmethod = singledispatch


class _Dispatcher:
    pass


class partial:
    def __init__(self, func, /, *args, **keywords):
        self.func = func
        self.args = args
        self.keywords = keywords

    def __call__(self, /, *args, **keywords):
        return self.func(*self.args, *args, **{**self.keywords, **keywords})


class partialmethod(partial):
    def __get__(self, instance, owner=None):
        return partial(self.func, instance, *self.args, **self.keywords)


class cached_property:
    def __init__(self, func):
        self.func = func

    def __get__(self, instance, owner=None):
        return self if instance is None else self.func(instance)
