"""The analyses of an S-column as results, curves, figures and sentences."""
