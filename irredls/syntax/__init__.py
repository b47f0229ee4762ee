"""From what people type to configurations and terms."""
