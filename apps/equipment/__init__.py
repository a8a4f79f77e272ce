"""The register of equipment: the laboratory's standards, and its customers' instruments."""
