//! Entry points of the macros. All the work is done in `fa-compile`.
