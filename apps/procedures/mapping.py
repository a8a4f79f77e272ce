"""How the laboratory's files map onto a procedure."""

from labunc.metrology.schema import Schema


class FileMapping(Schema):
    """Without any setting, a file is read by its headings and by the names of the points."""
