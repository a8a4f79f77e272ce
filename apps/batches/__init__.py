"""One procedure, carried out on one item or many, which makes ordinary reports."""
