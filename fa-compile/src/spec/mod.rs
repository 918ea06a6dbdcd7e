//! The first stage: reading and validating what the user wrote. Every part keeps its place.

pub mod pattern;
