"""Texts made from a rule's and a specification's parameters, in the active language."""
