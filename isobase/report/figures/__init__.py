"""The figures of each model and result, one module for each subject."""
