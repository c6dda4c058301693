export function isPythonSource(path: string): boolean {
  return /\.py[iw]?$/.test(path);
}

export function isCythonSource(path: string): boolean {
  return /\.(?:pyx|pxi)$/.test(path);
}

export function isNotebook(path: string): boolean {
  return path.endsWith(".ipynb");
}

export function isCSource(path: string): boolean {
  return /\.(?:[ch](?:pp|xx|\+\+)?|cc|hh|cu|cuh|inl)$/i.test(path);
}
