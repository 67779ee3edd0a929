import sys

from santei.cli import main

sys.exit(main())
