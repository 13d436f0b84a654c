"""The hearthgrid command."""
