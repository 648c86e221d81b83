"""From the tables of a case file to a typed `Arch`."""
