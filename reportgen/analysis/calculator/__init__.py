"""The tables that the calculator page looks its answers up in."""
