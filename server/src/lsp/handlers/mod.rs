//! Each request, as a conversion between the protocol and `pfun_analysis`. `backend` routes to these.

pub mod actions;
pub mod commands;
pub mod completion;
pub mod directives;
pub mod format;
pub mod hover;
pub mod inlays;
pub mod navigation;
pub mod outline;
pub mod rename;
pub mod tokens;
pub mod working;
