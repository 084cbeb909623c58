//! The rulebook, a file to a chapter, and random battles.

mod random;
mod scene;
