"""The browser app: a thin layer over the public API."""
