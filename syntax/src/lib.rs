//! Lossless parsing and formatting of `.pfun` files.
