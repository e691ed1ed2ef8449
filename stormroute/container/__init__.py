"""What Compose's containers start with: the host's user, restarts, and a folder for each night."""
