#!/usr/bin/env python
from fmeaweb.cli import main

if __name__ == "__main__":
    main()
