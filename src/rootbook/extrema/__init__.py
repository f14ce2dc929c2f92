"""Extrema of functions of one variable and of several."""
