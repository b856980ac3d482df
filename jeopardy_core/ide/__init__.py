"""What an editor offers, as plain functions of a snapshot."""
