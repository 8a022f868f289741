"""The benchmarks, which `run.py` starts."""
