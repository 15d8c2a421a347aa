"""What kernels run on: hash tables, primes, the interpreter or the compiler, and its cache."""
