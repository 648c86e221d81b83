"""A schedule: a table whose columns are keys of one case, and whose rows are members."""
