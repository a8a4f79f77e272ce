"""Tables of a procedure, and its specification, from one table of points."""
