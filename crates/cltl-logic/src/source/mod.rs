//! Reading text as people bring it, and pointing at what is wrong in it.
//!
//! Formula files and every model format share this code, so they accept the same encodings and their
//! messages look alike.
//!
//! ```
//! # mod cltl { pub use cltl_logic as logic; }
//! use cltl::logic::source::{self, Place};
//!
//! let text = source::decode(b"\xef\xbb\xbfG(req -> F akc)")?;
//! let place = Place::in_text(&text, 11..14);
//! assert_eq!(place.to_string(), "line 1, column 12");
//! assert_eq!(place.excerpt(), "G(req -> F akc)\n           ^^^");
//! assert_eq!(source::nearest("akc", ["req", "ack"]), ["ack"]);
//! # Ok::<(), std::io::Error>(())
//! ```

mod decoder;
mod naming;
mod place;

pub use decoder::{Decoder, decode};
pub use naming::{abridge, cite, describe_char, nearest};
pub use place::Place;
