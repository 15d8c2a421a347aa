"""What compiled code stands on. The generator copies some of these files into each module."""
