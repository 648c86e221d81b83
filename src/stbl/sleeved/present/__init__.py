"""The analyses of a sleeved column as results, curves, figures and sentences."""
