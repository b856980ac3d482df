"""The Debug Adapter Protocol, over a debugging session. It holds no language logic."""
