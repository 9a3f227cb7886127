//! The `cn` command.

fn main() {}
