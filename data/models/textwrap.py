def dedent(text, *args, **kwargs):
    return text


fill = indent = dedent
