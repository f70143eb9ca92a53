//! SIP with no sockets and no clock: messages, bodies, transactions and dialogs.

pub mod body;
mod dialog;
pub mod digest;
mod draft;
pub mod endpoint;
pub mod framing;
mod index;
pub mod keep_alive;
mod lines;
mod message;
mod method;
mod name;
mod plain;
pub mod precondition;
pub mod prefetch;
pub mod publication;
pub mod scan;
pub mod sdp;
pub mod syntax;
mod transaction;
mod transport;
mod uri;
pub mod value;

pub use body::Part;
pub use dialog::Dialog;
pub use draft::{Draft, StartLine};
pub use message::Message;
pub use method::{Method, Status};
pub use name::H;
pub use plain::is_token;
pub use transaction::Timers;
pub use transport::{Hop, Peer, Transport};
pub use uri::Uri;

/// Time since the start of whatever drives the protocol: a run, a server or a virtual network.
pub type Time = std::time::Duration;
