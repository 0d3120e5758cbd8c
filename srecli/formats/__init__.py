"""Files in and out: bytes to text to table to layout to data, and the writers."""
