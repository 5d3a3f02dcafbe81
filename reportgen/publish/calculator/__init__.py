"""The calculator: its form, its data, and its pages."""
