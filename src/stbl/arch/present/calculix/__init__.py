"""The member as an input deck for CalculiX, so that another program can check these results."""
