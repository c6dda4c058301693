- id: sundown
  name: sundown
  description: Find uses of deprecated and removed Python APIs
  # pre-commit names the files, so untracked ones and its own `exclude` are left out. The flag keeps Sundown's in force.
  entry: sundown check --force-exclude
  language: node
  types_or: [python, pyi, jupyter, c, c++]
  require_serial: true
  minimum_pre_commit_version: "2.9.2"
