"""Every parameter's one declaration, which Processing, the dock, the command line and the reference all read."""
