//! What the generated parsers do, tried on every spec of the project.

mod agreement;
mod inputs;
mod lexers;
mod limits;
mod messages;
mod views;
mod walking;
