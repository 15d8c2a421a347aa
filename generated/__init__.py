"""The generated modules that ship with Kostant, one an algebra."""
