"""From analyses and checks to results, curves, figures and sentences."""
