"""Limits well above real use, so that a runaway input is refused quickly instead of exhausting the machine."""

MOST_BYTES = 1_000_000
MOST_NESTING = 16
MOST_MISTAKES = 50
MOST_LOADS = 500
MOST_BRACES = 200
MOST_PROPS = 100
MOST_POINTS = 500
MOST_LOAD_COMBINATIONS = 500
MOST_PLATES = 200
MOST_MODELLED_PLATES = 40  # in the model of a member as plates
MOST_BOW_TERMS = 50
MOST_COMBINATIONS = 1_000_000
