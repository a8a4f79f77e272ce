"""Read the figures of a certificate from a DCC, a table or an issued report."""
