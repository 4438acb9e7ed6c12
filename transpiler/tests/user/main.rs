//! Siamang as its users meet it: the command, generated libraries, and the manual.

mod command_line;
mod embedding;
mod manual;
mod project;
