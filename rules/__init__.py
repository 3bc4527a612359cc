"""Closed formulas: plain numbers in, plain numbers out, in SI units."""
