mod actions;
mod completion;
mod hover;
mod inlays;
mod navigation;
mod properties;
mod rename;
