from sohp.cli import main

raise SystemExit(main())
