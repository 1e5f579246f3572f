"""One study, run for many values of its keys."""
