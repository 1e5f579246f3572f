"""The governing numbers of each kind of result, one module for each subject."""
