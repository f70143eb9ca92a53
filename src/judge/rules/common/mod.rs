//! The rules that hold for more than one role.

pub mod conference;
pub mod dialog;
pub mod essentials;
pub mod group_session;
pub mod mcvideo_info;
pub mod presence;
pub mod private_offer;
pub mod routing;
pub mod session;
pub mod syntax;
