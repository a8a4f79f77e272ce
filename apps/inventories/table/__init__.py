"""The table of parameters as people type it, and the document that it stands for."""
