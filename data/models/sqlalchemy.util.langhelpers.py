def public_factory(target, location, class_location=None):
    # The real one generates a function that passes its arguments on.
    return _bind(target.__init__, _create(target)) if isinstance(target, type) else target
