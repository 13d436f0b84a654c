"""Components as several kinds use them: sections in, costs and emissions out."""
