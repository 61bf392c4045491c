"""The commands that run a server and look after its accounts and its database."""
