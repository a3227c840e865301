"""The Reserving step: a workbench whose tables she clicks and types in."""
