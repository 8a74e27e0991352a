"""The parts of bench/recall.py. The truth uses no finite elements, and nothing from cbm."""
