"""EN 1993-1-1:2005, with the plates of EN 1993-1-5:2006, and the recommended values."""
