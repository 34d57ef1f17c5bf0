"""One file a method. Each holds an array kernel and a `METHOD` for the registry."""
