"""`python -m tndp_core` is the `tndp` command."""

import sys

from .cli.main import main

sys.exit(main())
