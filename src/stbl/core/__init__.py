"""The compiled inner loops, in `c/`, and the one gate through which arrays reach them."""
