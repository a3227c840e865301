"""The closing as a document: its tables, its checks, and running it through the engine."""
