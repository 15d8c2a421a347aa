"""The offline compiler: from root data to standalone modules. Run it as `kostant-generate`."""
