"""From analyses to checks. The `reason` of a check is a word here, which `present` spells out."""
