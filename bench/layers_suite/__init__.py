"""The problems of bench/layers.py, and their true solutions."""
