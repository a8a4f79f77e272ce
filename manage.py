#!/usr/bin/env python
"""The same as the `labunc` command."""

from labunc.cli import main

if __name__ == "__main__":
    main()
