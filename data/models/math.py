inf = 1e999
