"""Comparing plans: which share a field, on what basis they are measured, and which lead or tie."""
