//! Helpers for the tests of readers and writers.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use std::path::Path;

/// Runs `action` on a temporary file with this name and content.
pub(super) fn with_file<T>(name: &str, content: &str, action: impl FnOnce(&Path) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    action(&path)
}

/// A text with a few pieces cut out, repeated or put in.
pub(super) fn mutated(text: &str, rng: &mut ChaCha8Rng) -> String {
    const PIECES: [&str; 30] = [
        "(",
        ")",
        "[",
        "]",
        "{",
        "<",
        ",",
        ";",
        "\n",
        " ",
        "^",
        "-",
        "/",
        "=",
        "0",
        "1",
        "..",
        "_",
        "\"",
        "'",
        "é",
        "²",
        "₁",
        "−",
        "~",
        ":",
        "e",
        "!",
        "4294967296",
        "99999999999999999999",
    ];
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..rng.random_range(1..4) {
        let start = rng.random_range(0..=characters.len());
        let end = characters.len().min(start + rng.random_range(0..4));
        let replacement: Vec<char> = match rng.random_range(0..8) {
            0 => {
                characters.truncate(start);
                continue;
            }
            1 | 2 => Vec::new(),
            3 => characters[start..end].repeat(2),
            _ => PIECES.choose(rng).unwrap().chars().collect(),
        };
        characters.splice(start..end, replacement);
    }
    characters.into_iter().collect()
}
