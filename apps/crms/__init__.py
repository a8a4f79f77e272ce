"""The register of certificates of reference materials."""
