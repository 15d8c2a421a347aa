"""Kernels in Dynkin labels, which need only a Cartan matrix. Types E, F and G use them."""
