//! The command as its users run it.

mod commands;
mod manners;
mod real_data;
mod support;
mod tutorial;
