"""A procedure as one file, with which another laboratory can set it up."""
