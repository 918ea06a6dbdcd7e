//! Example lexers.
