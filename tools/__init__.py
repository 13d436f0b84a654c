"""Commands that regenerate committed files."""
