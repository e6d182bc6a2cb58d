//! Programs and files from release 0.1.0, against today's code.

mod api;
mod printed;
mod stored;
