"""`python -m workbench.cli` is the `lfp` command."""

from workbench.cli import main

if __name__ == "__main__":
    main()
