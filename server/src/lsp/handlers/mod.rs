//! Each request, as a conversion between the protocol and `pfun_analysis`. `backend` routes to these.

pub mod directives;
pub mod format;
pub mod inlays;
