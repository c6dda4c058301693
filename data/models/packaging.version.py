def parse(version):
    return _release(version)


Version = parse
