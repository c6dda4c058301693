- id: sundown
  name: sundown
  description: Find uses of deprecated and removed Python APIs
  entry: sundown check
  language: node
  types_or: [python, pyi, jupyter, c, c++, toml]
  # A change in one file can deprecate a name that others use, so the whole project is checked. The cache keeps it quick.
  pass_filenames: false
  require_serial: true
  minimum_pre_commit_version: "2.9.2"
