"""Each analysis takes typed values and returns one."""
