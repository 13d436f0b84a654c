"""Speed, memory and front quality, as ratios measured in one run: `python -m benchmarks`."""
