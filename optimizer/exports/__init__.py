"""A chosen design, written out to be handed on."""
