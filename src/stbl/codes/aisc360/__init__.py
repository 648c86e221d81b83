"""ANSI/AISC 360-16, the American specification for structural steel buildings."""
