/**
 * Stand-ins for what is compiled, or too intricate to be worth following, in the Python that the interpreter runs
 * anyway. They take no frame on the stack. A name that starts with `_` and is not defined here is in `natives.ts`.
 */
import { BUILTINS } from "./builtins-model.ts";
import { INSPECT } from "./inspect-model.ts";

const WARNINGS = `
import functools

def warn(message, category=None, stacklevel=1, source=None, *, skip_file_prefixes=()):
    _warn(message, category, None if skip_file_prefixes != () else stacklevel)

def warn_explicit(message, category, *args, **kwargs):
    _warn(message, category, None)

def simplefilter(action, category=None, *args, **kwargs):
    if action == "ignore":
        _silence(category)

def filterwarnings(action, message="", category=None, *args, **kwargs):
    simplefilter(action, category)

def catch_warnings(*, record=False, action=None, category=None, **kwargs):
    if record or action == "ignore":
        _silence(category)

class deprecated:
    def __init__(self, message, /, *, category=DeprecationWarning, stacklevel=1):
        self.message = message
        self.category = category
        self.stacklevel = stacklevel

    def __call__(self, arg, /):
        target = arg.__new__ if isinstance(arg, type) else arg
        def wrapper(*args, **kwargs):
            _warn(self.message, self.category or DeprecationWarning, self.stacklevel, "declared")
            return target(*args, **kwargs)
        if isinstance(arg, type):
            arg.__new__ = wrapper
            return arg
        return functools.update_wrapper(wrapper, arg)
`;

const FUNCTOOLS = `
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
`;

const TYPING = `
TYPE_CHECKING = False
Generic = Protocol = NamedTuple = object

def cast(typ, val):
    return val

def final(f):
    return f

override = no_type_check = final
`;

const TYPES = `
DynamicClassAttribute = property

class ModuleType:
    def __init__(self, name, doc=None):
        self.__name__ = name

class SimpleNamespace:
    def __init__(self, /, **attributes):
        self.__dict__.update(attributes)
`;

const COLLECTIONS = `
def namedtuple(typename, field_names, **options):
    fields = field_names.replace(",", " ").split() if isinstance(field_names, str) else field_names

    class Row(tuple):
        def __init__(self, *args, **kwargs):
            self._values = args
            self.__dict__.update(dict(zip(fields, args)), **kwargs)

        def __getitem__(self, index):
            return self._values[index]

    return Row
`;

const TEXTWRAP = `
def dedent(text, *args, **kwargs):
    return text

fill = indent = dedent
`;

const VERSIONS = `
def parse(version):
    return _release(version)

Version = parse
`;

const DECORATOR = `
def decorator(caller, func=None, **kwargs):
    return _relay_spread(caller, func) if func else lambda func: _relay_spread(caller, func)

def decorate(func, caller, **kwargs):
    return _relay_spread(caller, func)
`;

const WRAPT = `
def FunctionWrapper(wrapped, wrapper, enabled=None):
    return _relay_packed(wrapper, wrapped)

def decorator(wrapper=None, **kwargs):
    return decorator if wrapper is None else lambda wrapped: _relay_packed(wrapper, wrapped)

function_wrapper = decorator
AdapterFactory = object
`;

/** By the name of the module. A module's own code serves for the names that its model lacks. */
export const PYTHON_MODELS = new Map<string, string>([
  ["builtins", BUILTINS],
  ["warnings", WARNINGS],
  ["_warnings", "from warnings import warn, warn_explicit"],
  ["_py_warnings", "from warnings import warn, warn_explicit, deprecated"],
  ["functools", FUNCTOOLS],
  ["inspect", INSPECT],
  ["typing", TYPING],
  ["typing_extensions", `${TYPING}\nfrom warnings import deprecated`],
  ["types", TYPES],
  ["abc", "ABC = object\ndef abstractmethod(f):\n    return f"],
  ["math", "inf = 1e999"],
  ["collections", COLLECTIONS],
  ["textwrap", TEXTWRAP],
  ["packaging.version", VERSIONS],
  ["decorator", DECORATOR],
  ["wrapt", WRAPT],
]);
