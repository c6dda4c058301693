def namedtuple(typename, field_names, **options):
    fields = field_names.replace(",", " ").split() if isinstance(field_names, str) else field_names

    class Row(tuple):
        def __init__(self, *args, **kwargs):
            self._values = args
            self.__dict__.update(dict(zip(fields, args)), **kwargs)

        def __getitem__(self, index):
            return self._values[index]

    return Row
