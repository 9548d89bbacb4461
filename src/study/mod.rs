//! Generating instances and comparing methods.
