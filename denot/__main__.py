import sys

from denot.cli.main import main

sys.exit(main())
