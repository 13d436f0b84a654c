"""`python -m optimizer` is the hearthgrid command."""

from optimizer.cli.main import main

if __name__ == "__main__":
    main()
