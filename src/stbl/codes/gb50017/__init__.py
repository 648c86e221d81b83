"""GB 50017-2017, the Chinese standard for the design of steel structures."""
