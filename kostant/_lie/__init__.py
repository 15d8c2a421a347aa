"""Root data, from the Cartan matrix. Nodes follow Bourbaki, and the code counts them from 0."""
