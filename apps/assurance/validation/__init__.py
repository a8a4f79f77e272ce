"""Software validation (ISO/IEC 17025 7.11.2): records, sign-off, and the laboratory's own cases."""
