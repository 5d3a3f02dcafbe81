"""The steps of a design package, a module for each subject."""
