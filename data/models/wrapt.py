def FunctionWrapper(wrapped, wrapper, enabled=None):
    return _wrap_packing(wrapper, wrapped)


def decorator(wrapper=None, **kwargs):
    return decorator if wrapper is None else lambda wrapped: _wrap_packing(wrapper, wrapped)


function_wrapper = decorator
AdapterFactory = object
