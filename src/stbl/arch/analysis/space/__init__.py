"""The member in space: as strips of plate, or if it is a tube or a bar, as a rod of fibres."""
