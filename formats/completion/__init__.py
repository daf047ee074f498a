"""Copies of exports with keywords added. Each is the original, patched: nothing else in it changes."""
