"""Text files and tables, as people have them."""
